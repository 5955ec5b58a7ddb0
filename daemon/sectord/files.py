"""Writing files so that none is ever half written."""

import os
import secrets
import shutil
from pathlib import Path

from sectord.errors import InputError


def path_of(name: str, given: object) -> Path:
    """What a program has handed in as the argument with this name."""
    if not isinstance(given, str | os.PathLike):
        raise InputError(f"`{name}` must be a path, and is of the type {type(given).__name__}")
    return Path(given)


def check_writable(path: Path) -> None:
    """Raise now what `write_atomically` would raise after the long work. Nothing is left behind."""
    try:
        if path.is_dir():
            raise InputError(f"{path}: cannot be written: it is a folder")
        if not _is_stream(path):
            draft = _draft_beside(path.resolve())
            draft.touch(exist_ok=False)
            draft.unlink()
    except OSError as error:
        raise _unwritable(path, error) from None


def make_folder(folder: Path, flag: str = "") -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        cause = "it is a file" if folder.is_file() else error.strerror
        raise InputError(f"{flag} {folder}: cannot be used as a folder: {cause}".lstrip()) from None


def write_atomically(path: Path, content: bytes | str) -> None:
    """Replace a file in one step: whatever happens, it holds all of the old content or all of the new."""
    data = content.encode() if isinstance(content, str) else content
    try:
        if _is_stream(path):
            path.write_bytes(data)
        else:
            _replace(path.resolve(), data)
    except OSError as error:
        raise _unwritable(path, error) from None


def _replace(target: Path, data: bytes) -> None:
    draft = _draft_beside(target)
    try:
        with draft.open("xb") as file:
            if target.is_file():
                shutil.copymode(target, draft)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def _is_stream(path: Path) -> bool:
    """Devices and pipes, such as /dev/null, are written to and never replaced."""
    return path.is_char_device() or path.is_fifo()


def _draft_beside(target: Path) -> Path:
    return target.with_name(f".sectord-{secrets.token_hex(6)}.part")


def _unwritable(path: Path, error: OSError) -> InputError:
    cause = f"there is no folder {path.parent}" if isinstance(error, FileNotFoundError) else error.strerror
    return InputError(f"{path}: cannot be written: {cause}")
