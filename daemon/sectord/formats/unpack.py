"""Files as they arrive, plain or in gzip or zip, unpacked within a limit on size."""

import gzip
import io
import lzma
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from sectord.errors import InputError, TooLargeError

MEGABYTE = 1_000_000
MAX_PACKINGS = 3
MAX_MEMBERS = 2000
MAX_RATIO = 200
"""Packing shrinks traffic to a tenth or so. What grows by far more is refused before it is all unpacked."""

_ANY_RATIO_BYTES = 50 * MEGABYTE
_GZIP = b"\x1f\x8b"
_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
_CHUNK_BYTES = 1 << 22
_DAMAGE = (OSError, EOFError, ValueError, RuntimeError, OverflowError, zlib.error, lzma.LZMAError)
_FOREIGN = {
    b"BZh9": "packed with bzip2",
    b"\xfd7zXZ": "packed with xz",
    b"\x28\xb5\x2f\xfd": "packed with Zstandard",
    b"7z\xbc\xaf": "packed with 7-Zip",
    b"Rar!\x1a": "packed with RAR",
}


@dataclass(frozen=True)
class Content:
    """The bytes of one plain file, and what to call it in a message."""

    name: str
    data: bytes
    counted_in: str = "line"
    """What a message calls its lines."""

    @property
    def is_workbook(self) -> bool:
        """No other archive is left packed."""
        return self.data.startswith(_ZIP)


class Unpacker:
    """Unpacks one input, of however many files. They share the limit on size."""

    def __init__(self, megabytes: float, advice: str = "") -> None:
        self._bytes_left = int(megabytes * MEGABYTE)
        self._growth_left = _ANY_RATIO_BYTES
        self._members_left = MAX_MEMBERS
        self._refusal = f"larger than the limit of {megabytes:g} MB, packed or unpacked{advice}"

    def open(self, path: Path) -> Iterator[Content]:
        return self.unpack(str(path), self._read_file(path))

    def unpack(self, name: str, data: bytes) -> Iterator[Content]:
        self._growth_left += MAX_RATIO * len(data)
        self._check_size(name, len(data))
        return self._unpack(name, data, MAX_PACKINGS)

    def _read_file(self, path: Path) -> bytes:
        try:
            with path.open("rb") as stream:
                self._check_size(str(path), path.stat().st_size)
                gathered = io.BytesIO()
                while chunk := stream.read(_CHUNK_BYTES):  # A pipe tells no size, and may never end.
                    gathered.write(chunk)
                    self._check_size(str(path), gathered.tell())
                return gathered.getvalue()
        except FileNotFoundError:
            raise InputError(f"{path}: no such file") from None
        except IsADirectoryError:
            raise InputError(f"{path}: a folder, where a file is needed") from None
        except OSError as error:
            raise InputError(f"{path}: cannot be read: {error.strerror}") from None

    def _unpack(self, name: str, data: bytes, packings_left: int) -> Iterator[Content]:
        if not data.startswith((_GZIP, *_ZIP)) or self._is_workbook(name, data):
            yield self._plain(name, data)
            return
        if packings_left == 0:
            raise TooLargeError(f"{name}: packed more than {MAX_PACKINGS} times over")
        for member in self._members(name, data):
            yield from self._unpack(member.name, member.data, packings_left - 1)

    def _is_workbook(self, name: str, data: bytes) -> bool:
        """A workbook stays packed, but what it would unpack to is held to the limits."""
        try:
            members = zipfile.ZipFile(io.BytesIO(data)).infolist() if data.startswith(_ZIP) else []
        except (*_DAMAGE, zipfile.BadZipFile):
            return False
        if not any(member.filename == "xl/workbook.xml" for member in members):
            return False
        if any(member.compress_type not in _METHODS for member in members):
            raise InputError(f"{name}: packed by another method than deflate; save it again")
        size = sum(member.file_size for member in members)
        self._check_size(name, size)
        self._check_growth(name, size, len(data))
        return True

    def _plain(self, name: str, data: bytes) -> Content:
        if not data:
            raise InputError(f"{name}: the file is empty")
        for signature, packing in _FOREIGN.items():
            if data.startswith(signature):
                raise InputError(f"{name}: {packing}; unpack it, or use gzip or zip")
        self._check_size(name, len(data))
        self._bytes_left -= len(data)
        self._growth_left -= len(data)
        return Content(name, data)

    def _members(self, name: str, data: bytes) -> Iterator[Content]:
        try:
            if data.startswith(_GZIP):
                yield Content(name, self._gunzip(name, data))
            else:
                yield from self._zip_members(name, zipfile.ZipFile(io.BytesIO(data)))
        except (*_DAMAGE, zipfile.BadZipFile) as error:
            raise InputError(f"{name}: cannot be unpacked, it is damaged or cut short ({error})") from None

    def _zip_members(self, name: str, archive: zipfile.ZipFile) -> Iterator[Content]:
        if "mimetype" in archive.namelist():
            raise InputError(f"{name}: this is a spreadsheet's own format; save it as CSV or .xlsx")
        members = [member for member in archive.infolist() if not _is_clutter(member.filename)]
        if not members:
            raise InputError(f"{name}: the zip archive holds no data file")
        self._members_left -= len(members)
        if self._members_left < 0:
            raise TooLargeError(f"{name}: more than the limit of {MAX_MEMBERS} files in zip archives")
        size = sum(member.file_size for member in members)
        self._check_size(name, size)
        self._check_growth(name, size, sum(member.compress_size for member in members))
        for member in members:
            label = f"{name} ({''.join(filter(str.isprintable, member.filename))})"
            if member.flag_bits & 1:
                raise InputError(f"{label}: protected by a password; unpack it first")
            # The other methods unpack a whole block at once, whatever its size.
            if member.compress_type not in _METHODS:
                raise InputError(f"{label}: packed by another method than deflate; unpack it first")
            with archive.open(member) as stream:
                yield Content(label, stream.read(member.file_size + 1))  # No more than it declared.

    def _gunzip(self, name: str, data: bytes) -> bytes:
        """Unlike zip, gzip does not tell its size beforehand, so it is watched as it grows."""
        packed, plain = io.BytesIO(data), io.BytesIO()
        with gzip.GzipFile(fileobj=packed) as stream:
            while chunk := stream.read(_CHUNK_BYTES):
                plain.write(chunk)
                self._check_size(name, plain.tell())
                self._check_growth(name, plain.tell(), packed.tell())
        return plain.getvalue()

    def _check_size(self, name: str, size: int) -> None:
        if size > self._bytes_left:
            raise TooLargeError(f"{name}: {self._refusal}")

    def _check_growth(self, name: str, size: int, packed_size: int) -> None:
        if size > min(self._growth_left, _ANY_RATIO_BYTES + MAX_RATIO * packed_size):
            raise TooLargeError(f"{name}: unpacks to more than the limit of {MAX_RATIO} times its size")


def _is_clutter(member: str) -> bool:
    """Whether a member of an archive is a folder, a note for people, or an operating system's own file."""
    path = PurePosixPath(member.lower())
    return (
        member.endswith("/")
        or any(part.startswith((".", "__macosx")) and part != ".." for part in path.parts)
        or path.name.startswith(("readme", "license", "licence", "thumbs.db", "desktop.ini"))
        or path.suffix in (".md", ".pdf")
    )
