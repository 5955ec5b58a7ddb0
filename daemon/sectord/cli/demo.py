"""`sectord demo`."""

import logging
import time
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Annotated

import typer

from sectord.cli.serve import PortOption
from sectord.settings.load import load_settings
from sectord.windows import HOUR, format_time

if TYPE_CHECKING:
    from sectord.store.plans import WindowPlan

_SPEED = 60.0
_START_HOUR = 5


def demo(
    port: PortOption = None,
    write: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Only write one such day and a centre's files, and end."),
    ] = None,
) -> None:
    """Run the daemon on a fast clock, with an airspace and days of traffic that it makes up."""
    if write is None:
        _run(port)
        return
    from sectord.cli.demo_files import write_demo_files

    for path in write_demo_files(write):
        typer.echo(path)


def _run(port: int | None) -> None:
    from sectord.forecast.demo import demo_airspace
    from sectord.service.clock import replay_clock
    from sectord.service.demo import DemoForecaster, PlanWatcher
    from sectord.service.logs import start_logging
    from sectord.web.server import open_server

    start_logging(logging.ERROR)
    with TemporaryDirectory(prefix="sectord-demo-") as folder:
        service = {"database": f"sqlite:///{Path(folder, 'demo.db')}", "port": port, "speed": _SPEED}
        settings = load_settings(None, {"service": service})
        # The environment may be that of a real centre, whose forecasts the demo must leave alone.
        sourceless = settings.service.model_copy(update={"inbox": None, "feed_url": None})
        settings = settings.model_copy(update={"service": sourceless})
        clock = replay_clock(time.time() // (24 * HOUR) * 24 * HOUR + _START_HOUR * HOUR, _SPEED)
        with open_server(demo_airspace(), settings, clock) as server:
            forecaster, watcher = DemoForecaster(server.centre), PlanWatcher(server.centre, _show)
            server.daemon.every(0.5, "forecaster", lambda: forecaster.issue(clock()))
            server.daemon.every(0.5, "watcher", watcher.look)
            typer.echo(
                f"The supervisor's page  {server.url}/\n"
                f"The schedule           {server.url}/api/v1/schedule\n"
                f"The API                {server.url}/docs\n"
                f"Metrics                {server.url}/metrics\n\n"
                f"It is {_START_HOUR:02}:00 UTC, and an hour passes each minute. Ctrl-C stops the demo.\n"
                "After an install, the first plan waits until the planner is compiled.\n"
            )
            server.run()


def _show(plan: "WindowPlan") -> None:
    from sectord.service.cycle.changes import FIRST_PLAN

    start, end, published = (
        format_time(t)[11:16] for t in (plan.window.start, plan.window.end, plan.changed)
    )
    count = len(plan.configuration.sectors)
    why = (plan.configuration.reason or FIRST_PLAN) if plan.change == FIRST_PLAN else plan.change
    typer.echo(
        f"{published}  published {start}-{end}  {count} sector{'s' if count > 1 else ' '}  "
        f"peak load {100 * plan.score.peak_load:3.0f} %  {why}"
    )
