"""`sectord inspect`: what a traffic file was understood to hold."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from rich.table import Table

from sectord.cli.options import ConfigOption, JsonOption, TrafficArgument, console, print_json
from sectord.errors import InputError
from sectord.windows import format_time

if TYPE_CHECKING:
    from sectord.traffic.reading import Reading


def inspect(traffic: TrafficArgument, config: ConfigOption = None, as_json: JsonOption = False) -> None:
    """Show how traffic is read: format, columns, units, period, area, and what is dropped."""
    from sectord.settings.load import load_settings
    from sectord.traffic.read import load_traffic

    reading = load_traffic(traffic, load_settings(config, {}).input)
    if len(reading.traffic) == 0:
        raise InputError(f"{reading.files[0].name}: it has no rows, and so no flights")
    summary = _summarize(reading)
    if as_json:
        print_json(summary)
        return
    table = Table.grid(padding=(0, 2))
    table.add_column(style="bold", no_wrap=True)
    table.add_column(overflow="fold")
    for file in summary["files"]:
        for row in _file_rows(file):
            table.add_row(*row)
        table.add_row()
    for row in _traffic_rows(summary):
        table.add_row(*row)
    console().print(table)


def _summarize(reading: "Reading") -> dict[str, Any]:
    """What `--json` prints, for traffic that has flights."""
    from sectord.traffic.reading import counts
    from sectord.workload.coverage import bounds_of

    traffic, tally = reading.traffic, reading.tally
    blocks = Counter(crossing.block for crossings in traffic.crossings for crossing in crossings)
    return {
        "flights": len(traffic),
        "points": len(traffic.time),
        "start": format_time(traffic.time.min()),
        "end": format_time(traffic.time.max()),
        "bounds": None if blocks else list(bounds_of(traffic)),
        "altitude": None if blocks else [float(traffic.altitude.min()), float(traffic.altitude.max())],
        "dropped": reading.dropped,
        "repaired": counts(tally.repaired),
        "doubtful": counts(tally.doubtful),
        "unreadable": tally.unreadable,
        "warning": reading.warning,
        "files": [asdict(file) for file in reading.files],
    } | ({"blocks": dict(sorted(blocks.items()))} if blocks else {})


def _file_rows(file: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    columns = (role if name == role else f"{role} from {name!r}" for role, name in file["columns"].items())
    yield "File", file["name"]
    yield "Format", ", ".join(filter(None, (file["format"], file["encoding"])))
    yield "Columns", ", ".join(columns)
    yield "Times", file["times"]
    if file["altitude_unit"]:
        yield "Altitudes", f"in {file['altitude_unit']}"


def _traffic_rows(summary: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    from sectord.workload.coverage import describe_bounds

    if blocks := summary.get("blocks"):
        yield "Flights", f"{summary['flights']:,}"
        yield "Period", f"{summary['start']} to {summary['end']}"
        yield "Entries", ", ".join(f"{block} {count:,}" for block, count in blocks.items())
    else:
        lowest, highest = summary["altitude"]
        yield "Flights", f"{summary['flights']:,}, with {summary['points']:,} points"
        yield "Period", f"{summary['start']} to {summary['end']}"
        yield "Area", describe_bounds(summary["bounds"])
        yield "Levels", f"{lowest:,.0f} to {highest:,.0f} ft"
    yield "Dropped", _by_reason(summary["dropped"]) or "nothing"
    if summary["unreadable"]:
        yield "Unreadable", "\n".join(summary["unreadable"])
    if summary["repaired"]:
        yield "Repaired", _by_reason(summary["repaired"])
    if summary["doubtful"]:
        yield "Doubtful, kept", _by_reason(summary["doubtful"])
    if summary["warning"]:
        yield "Warning", summary["warning"]


def _by_reason(counts: Mapping[str, int]) -> str:
    return "\n".join(f"{reason.replace('_', ' ')}: {count:,}" for reason, count in counts.items())
