"""Arguments and flags that several commands share, and their way of printing."""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from rich.console import Console

from sectord.errors import InputError
from sectord.files import check_writable
from sectord.windows import Window, parse_time

if TYPE_CHECKING:
    from sectord.settings import Settings

TrafficArgument = Annotated[
    list[Path],
    typer.Argument(metavar="TRAFFIC...", help="Tracks or entry lists, read as one.", show_default=False),
]
AirspaceOption = Annotated[
    Path, typer.Option("--airspace", metavar="FILE", help="The airspace, as GeoJSON or NEST's files.")
]
AirspaceNameOption = Annotated[
    str | None,
    typer.Option("--airspace-name", metavar="NAME", help="The airspace to take from a file of many."),
]
BlocksOption = Annotated[
    Path | None, typer.Option("--blocks", metavar="FILE", help="The centre's own blocks, to make sectors of.")
]
CatalogueOption = Annotated[
    Path | None,
    typer.Option("--catalogue", metavar="FILE", help="The approved groupings of blocks, or a centre's file."),
]
RepertoireOption = Annotated[
    Path | None,
    typer.Option("--repertoire", metavar="SCHEDULE|DESIGN", help="The shapes that the controllers know."),
]
ScheduleOption = Annotated[
    Path, typer.Option("--schedule", metavar="FILE", help="The schedule, as GeoJSON or NEST's .cos.")
]
OrdersOption = Annotated[
    Path | None, typer.Option("--orders", metavar="FILE", help="The supervisor's orders, as a JSON list.")
]
WindowOption = Annotated[
    int | None, typer.Option("--window", metavar="MINUTES", help="The length of a window.")
]
ConfigOption = Annotated[Path | None, typer.Option("--config", metavar="FILE", help="Settings, as TOML.")]
DatabaseOption = Annotated[
    str | None, typer.Option("--database", metavar="URL", help="By default, the one of the settings.")
]
FromOption = Annotated[
    str | None, typer.Option("--from", metavar="TIME", help="Start of the period, in ISO 8601.")
]
ToOption = Annotated[str | None, typer.Option("--to", metavar="TIME", help="End of the period, in ISO 8601.")]
SeedOption = Annotated[
    int | None, typer.Option("--seed", metavar="N", help="The same input and seed give the same result.")
]
ReportOption = Annotated[
    Path | None,
    typer.Option("--report", metavar="FILE", help="Also write maps and charts, as one HTML file."),
]
LeadOption = Annotated[
    float | None,
    typer.Option(
        "--lead", metavar="MINUTES", help="Take the traffic as a forecast, issued so long before each entry."
    ),
]
EffortOption = Annotated[float | None, typer.Option("--effort", metavar="X", help="Search X times as much.")]
DeadlineOption = Annotated[
    float | None, typer.Option("--deadline", metavar="SECONDS", help="Then return the best so far.")
]
FluidOption = Annotated[
    bool, typer.Option("--fluid", help="Put no price on a new shape or an opening, and redraw freely.")
]
MethodOption = Annotated[
    str | None,
    typer.Option(metavar="auto|rkl|rkl-cp", help="On routes or blocks: RKL alone, or RKL and the CP loop."),
]
GraphOption = Annotated[str | None, typer.Option(metavar="cells|routes", help="What to partition.")]
PicturesOption = Annotated[
    Path | None, typer.Option(metavar="DIR", help="Write a picture of each window here, as SVG.")
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print one JSON document and nothing else.")]


def parse_flag_time(flag: str, text: str | None) -> float | None:
    """The moment that a flag gives, if it was given."""
    try:
        return None if text is None else parse_time(text)
    except InputError as error:
        raise InputError(f"{flag}: {error}") from None


def parse_period(start: str | None, end: str | None) -> Window | None:
    """The period of `--from` and `--to`, if they were given."""
    first, last = parse_flag_time("--from", start), parse_flag_time("--to", end)
    if first is None and last is None:
        return None
    if first is None or last is None:
        raise InputError("--from and --to go together: give both or neither")
    if last <= first:
        raise InputError(f"--to must be after --from, but the period is {Window(first, last)}")
    return Window(first, last)


def console(*, stderr: bool = False) -> Console:
    """A console that prints text as it is: brackets in a name are not markup."""
    return Console(stderr=stderr, markup=False, emoji=False, highlight=False, soft_wrap=True)


def warn(message: str) -> None:
    typer.echo(f"warning: {message}", err=True)


def print_json(document: object) -> None:
    typer.echo(json.dumps(document, allow_nan=False))


def graph_flags(
    graph: str | None,
    method: str | None,
    blocks: Path | None,
    catalogue: Path | None,
    repertoire: Path | None,
) -> dict[str, object]:
    """The settings of `[graph]` that every command that plans has a flag for."""
    from sectord.settings.load import Flag  # `--help` does without the settings

    files = {"blocks": blocks, "catalogue": catalogue, "repertoire": repertoire}
    return {"kind": Flag("--graph", graph), "method": method, **files}


def centre_files(settings: "Settings") -> list[Path | None]:
    return [settings.graph.blocks, settings.graph.catalogue, settings.graph.repertoire]


def check_output(flag: str, path: Path | None, other_files: Iterable[Path | None]) -> None:
    """Refuse, before any work is done, an output that cannot be written or would replace another file."""
    if path is None:
        return
    check_writable(path)
    if any(other is not None and other.resolve() == path.resolve() for other in other_files):
        raise InputError(f"{flag} {path} would overwrite another of this command's files")
