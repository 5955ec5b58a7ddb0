"""A run that keeps pace with the wall's clock, and serves the daemon's page and metrics meanwhile."""

import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import simpy
from simpy.rt import RealtimeEnvironment

from sectord.service.centre import Centre
from sectord.service.cycle.rolling import roll
from sectord.web.app import create_app
from sectord.web.server import web_server
from sectord_sim.policies import Watch


@dataclass(frozen=True, kw_only=True)
class Paced(Watch):
    speed: float
    listener: socket.socket

    def start_clock(self, moment: float) -> simpy.Environment:
        # Not strict: the clock stands while the solver works, and then catches up.
        return RealtimeEnvironment(moment, 1 / self.speed, strict=False)

    @contextmanager
    def showing(self, centre: Centre, env: simpy.Environment) -> Iterator[None]:
        server = web_server(create_app(centre, lambda: float(env.now), roll))
        thread = threading.Thread(target=server.run, args=([self.listener],), name="page")
        thread.start()
        try:
            yield
        finally:
            server.should_exit = True
            thread.join()
