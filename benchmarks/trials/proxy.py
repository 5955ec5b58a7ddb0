"""A TCP proxy on loopback that can be cut or frozen, and mended."""

import socket
import threading
from contextlib import suppress
from typing import Self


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
        self.cut()
        self._flowing.set()
        _hang_up(self._listener)

    def cut(self) -> None:
        """Hang up on every connection, and on each new one."""
        self._is_cut = True
        while self._connections:
            _hang_up(self._connections.pop())

    def freeze(self) -> None:
        """Keep every connection open, and pass nothing on."""
        self._flowing.clear()

    def mend(self) -> None:
        self._is_cut = False
        self._flowing.set()

    def _accept(self) -> None:
        with suppress(OSError):
            while True:
                client, _ = self._listener.accept()
                server = socket.create_connection(self._target)
                self._connections += [client, server]
                if self._is_cut:
                    self.cut()
                for ends in ((client, server), (server, client)):
                    threading.Thread(target=_relay, args=(*ends, self._flowing), daemon=True).start()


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
