"""`sectord serve`."""

import time
from pathlib import Path
from typing import Annotated

import typer

from sectord.cli.options import (
    AirspaceNameOption,
    AirspaceOption,
    BlocksOption,
    CatalogueOption,
    ConfigOption,
    FluidOption,
    GraphOption,
    MethodOption,
    RepertoireOption,
    WindowOption,
    centre_files,
    graph_flags,
    parse_flag_time,
)
from sectord.errors import InputError
from sectord.settings import Settings
from sectord.settings.load import Flag, load_settings

PortOption = Annotated[
    int | None, typer.Option(metavar="N", help="The port to listen on; 0 takes a free one.")
]


def serve(
    airspace: AirspaceOption,
    database: Annotated[
        str | None, typer.Option(metavar="URL", help="sqlite:///FILE or postgresql://USER@HOST/NAME.")
    ] = None,
    inbox: Annotated[
        Path | None, typer.Option(metavar="DIR", help="A folder to take forecasts from.")
    ] = None,
    host: Annotated[
        str | None, typer.Option(metavar="H", help="The address to listen on; beyond loopback, set a token.")
    ] = None,
    port: PortOption = None,
    start_at: Annotated[
        str | None, typer.Option(metavar="TIME", help="Replay a past day, starting from this time.")
    ] = None,
    speed: Annotated[float | None, typer.Option(metavar="X", help="Run that clock X times as fast.")] = None,
    blocks: BlocksOption = None,
    catalogue: CatalogueOption = None,
    repertoire: RepertoireOption = None,
    window: WindowOption = None,
    fluid: FluidOption = False,
    graph: GraphOption = None,
    method: MethodOption = None,
    airspace_name: AirspaceNameOption = None,
    config: ConfigOption = None,
) -> None:
    """Run the daemon: take in forecasts, keep the coming hours planned, and serve the schedule."""
    service = {"database": database, "inbox": inbox, "host": host, "port": port, "speed": speed}
    flags = {
        "service": service,
        "input": {"airspace_name": airspace_name},
        "planner": {"fluid": fluid or None, "window_minutes": Flag("--window", window)},
        "graph": graph_flags(graph, method, blocks, catalogue, repertoire),
    }
    settings = load_settings(config, flags)
    start = parse_flag_time("--start-at", start_at)
    if start is None and settings.service.speed != 1:
        raise InputError("a speed is for replays: give --start-at too")

    from sectord.centre.load import load_airspace
    from sectord.service.clock import replay_clock
    from sectord.service.intake.inbox import check_outside
    from sectord.service.logs import log, start_logging
    from sectord.web.server import open_server

    if settings.service.inbox:
        check_outside(settings.service.inbox, airspace, config, *centre_files(settings))
    start_logging()
    if start is not None and settings.uncertainty.enabled is None:
        settings = _take_as_certain(settings)
        log.info("replay", note="traffic is taken as recorded, and so as certain; see uncertainty.enabled")
    clock = time.time if start is None else replay_clock(start, settings.service.speed)
    with open_server(load_airspace(airspace, settings), settings, clock) as server:
        server.run()


def _take_as_certain(settings: Settings) -> Settings:
    return settings.model_copy(
        update={"uncertainty": settings.uncertainty.model_copy(update={"enabled": False})}
    )
