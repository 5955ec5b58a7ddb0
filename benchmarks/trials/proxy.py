"""A TCP proxy on loopback that can be cut or frozen, and mended."""

import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Self

from sqlalchemy import make_url


class Proxy:
    def __init__(self, host: str, port: int) -> None:
        self._target = (host, port)
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.port: int = self._listener.getsockname()[1]
        self._connections: list[socket.socket] = []
        self._is_cut = False
        self._flowing = threading.Event()
        self._flowing.set()
        threading.Thread(target=self._accept, daemon=True).start()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._cut()
        _hang_up(self._listener)

    @contextmanager
    def cut_off(self) -> Iterator[None]:
        """Hang up on every connection, and on each new one."""
        self._cut()
        try:
            yield
        finally:
            self._is_cut = False

    @contextmanager
    def frozen(self) -> Iterator[None]:
        """Keep every connection open, and pass nothing on."""
        self._flowing.clear()
        try:
            yield
        finally:
            self._flowing.set()

    def _cut(self) -> None:
        self._is_cut = True
        while self._connections:
            _hang_up(self._connections.pop())

    def _accept(self) -> None:
        with suppress(OSError):
            while True:
                client, _ = self._listener.accept()
                server = socket.create_connection(self._target)
                self._connections += [client, server]
                if self._is_cut:
                    self._cut()
                for ends in ((client, server), (server, client)):
                    threading.Thread(target=_relay, args=(*ends, self._flowing), daemon=True).start()


@contextmanager
def through_proxy(database: str) -> Iterator[tuple[Proxy, str]]:
    """A proxy before a PostgreSQL database, and the URL that leads through it."""
    url = make_url(database)
    with Proxy(url.host or "127.0.0.1", url.port or 5432) as proxy:
        yield proxy, url.set(host="127.0.0.1", port=proxy.port).render_as_string(hide_password=False)


def _relay(source: socket.socket, sink: socket.socket, flowing: threading.Event) -> None:
    with suppress(OSError):
        sink.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        while data := source.recv(1 << 16):
            flowing.wait()
            sink.sendall(data)
    _hang_up(sink)


def _hang_up(connection: socket.socket) -> None:
    with suppress(OSError), connection:
        connection.shutdown(socket.SHUT_RDWR)
