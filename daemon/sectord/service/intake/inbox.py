"""A folder to drop forecasts into. Each file moves on to `stored` or, with the reason, to `rejected`."""

import fcntl
import os
import signal
import stat
import sys
from contextlib import suppress
from itertools import count
from pathlib import Path
from time import monotonic, time
from typing import NamedTuple

from sectord.errors import InputError
from sectord.files import check_writable, write_atomically
from sectord.service.centre import Centre
from sectord.service.clock import Clock
from sectord.service.intake.ingest import (
    Delivery,
    accept_forecast,
    check_size,
    read_forecast,
    reject_forecast,
)
from sectord.service.logs import log
from sectord.windows import DAY

_UNFINISHED = (".tmp", ".part", ".partial", ".filepart", ".crdownload", "~")
_LONGEST_NAME = 200


class _Version(NamedTuple):
    """What changes when a file is written to."""

    modified: int
    size: int
    path: Path


class Inbox:
    def __init__(self, centre: Centre, folder: Path) -> None:
        self._centre, self._folder = centre, folder
        self._first_seen: dict[_Version, float] = {}
        self._handled: set[_Version] = set()
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"{folder}: cannot be the inbox: {error.strerror}") from None
        check_writable(folder / "forecast")
        check_outside(folder, Path(str(centre.database)))

    def collect(self, clock: Clock) -> None:
        """Take each complete file, oldest first. While the database is away, they stay where they are."""
        moment = monotonic()
        self._first_seen = {version: self._first_seen.get(version, moment) for version in self._list()}
        self._handled &= self._first_seen.keys()
        settle = self._centre.settings.service.inbox_settle_seconds
        for version, since in sorted(self._first_seen.items()):
            if moment - since >= settle and version not in self._handled and not _is_open(version.path):
                self._take(version, clock())

    def tidy(self) -> None:
        """Delete the files that were stored longer ago than the retention time."""
        oldest = time() - self._centre.settings.service.retention_days * DAY
        for path in (self._folder / "stored").glob("*"):
            with suppress(OSError):
                if path.stat().st_ctime < oldest:
                    path.unlink()

    def _list(self) -> list[_Version]:
        names = (
            p for p in self._folder.iterdir() if not (p.name.startswith(".") or p.name.endswith(_UNFINISHED))
        )
        return [version for path in names if (version := _version_of(path))]

    def _take(self, version: _Version, now: float) -> None:
        self._centre.database.check()
        refusal = None
        try:
            delivery = self._read(version)
            if _version_of(version.path) != version:
                return
            reading = delivery.reading
            terms = (reading.issued, reading.period)
            accept_forecast(
                self._centre, reading.traffic, now, *terms, source="inbox", damage=delivery.damage
            )
        except FileNotFoundError:
            return
        except InputError as error:
            refusal = error
            reject_forecast(self._centre, "inbox", error)
        # Even if it cannot be moved, it must not come in again as a newer forecast.
        self._handled.add(version)
        try:
            _file_away(version.path, refusal)
        except (OSError, InputError) as error:
            log.warning("inbox_file_not_moved", file=version.path.name, cause=str(error))

    def _read(self, version: _Version) -> Delivery:
        """Whatever goes wrong with one file sets it aside, or it would block all those behind it."""
        name = version.path.name
        check_size(self._centre, version.size)
        try:
            return read_forecast(self._centre, version.path.read_bytes(), name)
        except (InputError, FileNotFoundError):
            raise
        except OSError as error:
            raise InputError(f"{name}: cannot be read: {error.strerror}") from None
        except Exception:
            log.exception("inbox_file_unreadable", file=name)
            raise InputError(f"{name}: reading it ran into a bug: see the log") from None


def check_outside(folder: Path, *own_files: Path | None) -> None:
    """The daemon's own files must not be taken for forecasts, and moved."""
    for path in filter(None, own_files):
        if path.resolve().parent == folder.resolve():
            raise InputError(f"{folder}: cannot be the inbox, because {path.name} is in it")


def _version_of(path: Path) -> _Version | None:
    with suppress(FileNotFoundError):
        status = path.lstat()
        if stat.S_ISREG(status.st_mode):
            return _Version(status.st_mtime_ns, status.st_size, path)
    return None


def _is_open(path: Path) -> bool:
    """Whether some process is known to be writing a file. Only Linux tells, by refusing a lease on it."""
    if sys.platform != "linux":
        return False
    try:
        with path.open("rb") as file:
            # A writer that opens the file just now triggers a signal, so choose one that is ignored.
            fcntl.fcntl(file, fcntl.F_SETSIG, signal.SIGURG)
            fcntl.fcntl(file, fcntl.F_SETLEASE, fcntl.F_RDLCK)
    except OSError as error:
        return isinstance(error, BlockingIOError)
    return False


def _file_away(path: Path, refusal: InputError | None) -> None:
    folder = path.parent / ("stored" if refusal is None else "rejected")
    folder.mkdir(exist_ok=True)
    name = os.fsdecode(os.fsencode(path.name)[-_LONGEST_NAME:])
    targets = (folder / (f"{number}-{name}" if number > 1 else name) for number in count(1))
    target = next(target for target in targets if not target.exists())
    if refusal is not None:
        write_atomically(folder / f"{target.name}.reason.txt", f"{refusal}\n".encode(errors="replace"))
    path.rename(target)
