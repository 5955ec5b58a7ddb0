"""Connections that time out. uvicorn waits for ever for a first request, for a body, and for a reader."""

import asyncio
import resource
from contextlib import suppress

from uvicorn.protocols.http.h11_impl import H11Protocol

_TICK_SECONDS = 5.0
_TICKS_FOR_A_HEAD = 2
_TICKS_FOR_A_BODY = 12
_MOST_FILES = 65_536


class ImpatientProtocol(H11Protocol):
    """Hangs up on a client that has kept it waiting. The time that the daemon takes does not count."""

    def connection_made(self, transport: asyncio.Transport) -> None:  # type: ignore[override]
        super().connection_made(transport)
        self._silent_ticks = self._unsent = 0
        self._timer = self.loop.call_later(_TICK_SECONDS, self._tick)

    def connection_lost(self, exc: Exception | None) -> None:
        self._timer.cancel()
        super().connection_lost(exc)

    def data_received(self, data: bytes) -> None:
        request = self.cycle
        super().data_received(data)
        # Headers that trickle in do not reset the timer.
        if self.cycle is not request or self._is_under_way():
            self._silent_ticks = 0

    def resume_writing(self) -> None:
        super().resume_writing()
        self._silent_ticks = 0

    def _is_under_way(self) -> bool:
        return self.cycle is not None and not self.cycle.response_complete

    def _tick(self) -> None:
        before, self._unsent = self._unsent, self.transport.get_write_buffer_size()
        if self._unsent:
            is_waiting, patience = self._unsent == before, _TICKS_FOR_A_BODY
        elif self._is_under_way():
            is_waiting, patience = self.cycle.more_body and not self.flow.read_paused, _TICKS_FOR_A_BODY
        else:
            is_waiting, patience = True, _TICKS_FOR_A_HEAD
        self._silent_ticks = self._silent_ticks + 1 if is_waiting else 0
        if self._silent_ticks >= patience:
            self.transport.abort()
        else:
            self._timer = self.loop.call_later(_TICK_SECONDS, self._tick)


def allow_many_files() -> None:
    """The usual limit of 1,024 lets idle connections leave none for the database and the inbox."""
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = _MOST_FILES if hard == resource.RLIM_INFINITY else min(hard, _MOST_FILES)
    if 0 <= soft < wanted:
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))
