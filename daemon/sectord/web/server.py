"""The daemon as a whole: it starts its parts, serves until a signal comes, and stops them again."""

import os
import signal
import socket
import sys
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass

import uvicorn
from fastapi import FastAPI

from sectord.airspace.volumes import Airspace
from sectord.errors import InputError
from sectord.service.centre import Centre
from sectord.service.clock import Clock
from sectord.service.cycle.solver_process import SolverProcess
from sectord.service.daemon import Daemon
from sectord.service.logs import log
from sectord.settings import Settings
from sectord.store.database import Database
from sectord.web.app import create_app
from sectord.web.connections import ImpatientProtocol, allow_many_files
from sectord.web.guard import check_exposure

_FINISH_REQUESTS_SECONDS = 5
_FINISH_JOBS_SECONDS = 3


@dataclass(frozen=True)
class Server:
    centre: Centre
    daemon: Daemon
    url: str
    _listener: socket.socket
    _uvicorn: uvicorn.Server

    def run(self) -> None:
        """Serve until SIGTERM or Ctrl-C."""
        # uvicorn raises the signal again once it has stopped. With these, the exit status is still 0.
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, self._uvicorn.handle_exit)
        # A thread that is reading a large forecast then lets the others answer sooner.
        sys.setswitchinterval(0.001)
        with self.daemon:
            log.info("started", url=self.url, database=str(self.centre.database), daemon=self.centre.name)
            self._uvicorn.run([self._listener])
            _exit_after(_FINISH_JOBS_SECONDS)
        log.info("stopped")


@contextmanager
def open_server(airspace: Airspace, settings: Settings, clock: Clock) -> Iterator[Server]:
    check_exposure(settings)
    service = settings.service
    with (
        listen(service.host, service.port) as listener,
        closing(Database(service.database.get_secret_value())) as database,
        closing(SolverProcess()) as solver,
    ):
        centre = Centre(database, airspace, settings)
        centre.since_compiling = solver.since_compiling
        web = web_server(create_app(centre, clock, solver))
        yield Server(centre, Daemon(centre, clock, solver), url_of(listener), listener, web)


def web_server(app: FastAPI) -> uvicorn.Server:
    config = uvicorn.Config(
        app,
        http=ImpatientProtocol,
        log_config=None,
        access_log=False,
        server_header=False,
        timeout_graceful_shutdown=_FINISH_REQUESTS_SECONDS,
    )
    return uvicorn.Server(config)


def listen(host: str, port: int) -> socket.socket:
    allow_many_files()
    try:
        listener = socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET
        )
    except OSError as error:
        cause = str(error.strerror).partition(" (while")[0]
        raise InputError(f"cannot listen on {host}, port {port}: {cause}") from None
    # Connections inherit it. Without it, each answer on a kept connection waits 40 ms for an acknowledgement.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def url_of(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def _exit_after(seconds: float) -> None:
    """Do not wait for a feed or a database that hangs. Whatever is cut short was in a transaction."""
    timer = threading.Timer(seconds, os._exit, [0])
    timer.daemon = True
    timer.start()
