"""A daemon in a process of its own, on a free port, and a client for it."""

import json
import multiprocessing
import os
import secrets
import signal
import subprocess
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, Self, TypeVar

import httpx
import psutil

from benchmarks.planner.bench import SECTORD
from benchmarks.trials.controls import Controls
from sectord.traffic.flights import Traffic
from sectord.traffic.write import traffic_to_csv
from sectord.windows import Window, format_time, parse_time

_Result = TypeVar("_Result")
# The first start on a machine has to compile the planner.
PATIENCE = 600.0


def wait_for(condition: Callable[[], _Result | None], what: str, seconds: float = PATIENCE) -> _Result:
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"waited {seconds:g} s for {what}")
        time.sleep(0.05)
    return result


class RunningDaemon:
    """`sectord` with some arguments, until the block ends. Settings are given as `service__private=True`.

    A `forked` one starts in a tenth of the time: see `forked.py`.
    """

    def __init__(
        self,
        arguments: Sequence[object],
        folder: Path,
        *,
        forked: bool = False,
        program: Sequence[str] = SECTORD,
        **settings: object,
    ):
        self.log_file = folder / f"daemon-{secrets.token_hex(4)}.log"
        self.log_file.touch()
        self._controls = Controls(folder)
        words = [*map(str, arguments), "--port", "0"]
        variables = {f"SECTORD_{name.upper()}": str(value) for name, value in settings.items()}
        start, command = (_fork, words) if forked else (_execute, [*program, *words])
        self._process: Any = start(command, variables, self.log_file)
        self.pid: int = self._process.pid
        self.http = httpx.Client(timeout=120, trust_env=False)
        try:
            self.http.base_url = self.url = wait_for(self._announced_url, "the daemon to listen")
        except BaseException:
            self.end(signal.SIGKILL)
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.end(signal.SIGKILL)
        self.http.close()

    def end(self, how: signal.Signals = signal.SIGTERM) -> int:
        """Send a signal and return the exit status."""
        if self._exit_status() is None:
            with suppress(ProcessLookupError):
                os.kill(self.pid, how)
        wait_for(lambda: self._exit_status() is not None, "the daemon to end", 30)
        return int(self._exit_status())

    def solver(self) -> psutil.Process:
        return psutil.Process(self.pid).children()[0]

    def events(self, action: str) -> list[dict[str, Any]]:
        lines = (line for line in self.log_file.read_text().splitlines(True) if line.endswith("}\n"))
        return [event for event in map(json.loads, lines) if event["action"] == action]

    def get(self, route: str, **query: str | int) -> Any:
        return self.http.get(f"/api/v1/{route}", params=query or None).raise_for_status().json()

    def now(self) -> float:
        return parse_time(self.get("status")["now"])

    def post(
        self, traffic: Traffic | bytes, period: Window | None = None, issued: float | None = None
    ) -> httpx.Response:
        content = traffic if isinstance(traffic, bytes) else traffic_to_csv(traffic).encode()
        query = (query_of(period) if period else {}) | ({"issued": format_time(issued)} if issued else {})
        return self.http.post("/api/v1/forecasts", content=content, params=query)

    def wait_until_planned(self, receipt: httpx.Response) -> None:
        """Wait until the whole plan rests on a forecast. That forecast has to change something."""
        forecast = receipt.raise_for_status().json()["id"]
        wait_for(
            lambda: any(r["last_forecast"] >= forecast for r in self.get("revisions", limit=1)), "a plan"
        )
        self.wait_until_idle()

    def wait_until_idle(self) -> None:
        # Release 0.1.0 does not tell this, and publishes all of a plan at once.
        wait_for(lambda: self.get("status").get("unplanned_seconds") is None, "all input to be planned")

    def go_to(self, moment: float) -> None:
        """Wait for a moment of the daemon's time. A clock that stands is moved there, once all is planned."""
        if self._controls.has_clock():
            self.wait_until_idle()
            self._controls.set_clock(moment)
        wait_for(lambda: self.now() >= moment, format_time(moment))

    def alarms(self) -> list[str]:
        return [alarm["kind"] for alarm in self.get("status")["alarms"]]

    def revisions(self) -> list[dict[str, Any]]:
        """All of them, oldest first."""
        found: list[dict[str, Any]] = self.get("revisions", limit=1000)
        while found and found[-1]["id"] > 1 and (older := self.get("revisions", last=found[-1]["id"] - 1)):
            found += older
        return found[::-1]

    def _exit_status(self) -> Any:
        return self._process.poll() if isinstance(self._process, subprocess.Popen) else self._process.exitcode

    def _announced_url(self) -> str | None:
        log = self.log_file.read_text()
        if self._exit_status() is not None:
            raise RuntimeError(f"the daemon ended:\n{log}")
        with suppress(IndexError):
            return "http://127.0.0.1:" + log.split("http://127.0.0.1:")[1].split('"')[0].split("/")[0]
        return None


def query_of(period: Window) -> dict[str, str]:
    return {"from": format_time(period.start), "to": format_time(period.end)}


def report(**figures: object) -> None:
    print(json.dumps(figures), flush=True)


def _execute(command: list[str], variables: dict[str, str], log_file: Path) -> "subprocess.Popen[bytes]":
    with log_file.open("a") as log:
        return subprocess.Popen(command, env=os.environ | variables, stdout=log, stderr=log)


def _fork(words: list[str], variables: dict[str, str], log_file: Path) -> Any:
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(["benchmarks.trials.forked"])
    process = context.Process(target=_run_forked, args=(words, variables, log_file), daemon=True)
    process.start()
    return process


def _run_forked(words: list[str], variables: dict[str, str], log_file: Path) -> None:
    from benchmarks.trials.forked import run

    run(words, variables, log_file)
