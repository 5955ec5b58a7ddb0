"""Schedules in files of either kind: GeoJSON, or NEST's opening schemes, which need the centre's file."""

import os
import re
from collections.abc import Sequence
from pathlib import Path

from sectord.airspace.features import parse_document, read_texts
from sectord.airspace.rules import Rules
from sectord.airspace.schedule import Configuration, Schedule
from sectord.airspace.schedule_file import Loads, schedule_from_geojson, write_schedule
from sectord.airspace.volumes import Airspace
from sectord.centre.cos import Opening, format_openings, is_opening_scheme, read_openings
from sectord.errors import InputError
from sectord.files import write_atomically
from sectord.formats.text import listing, quote
from sectord.graph.blocked import BlockedAirspace
from sectord.windows import Window

_OTHER_FORMATS = re.compile(
    r"\.(?:are|sls|gar|gsl|spc|cfg|ncap|so6|t5|csv|xlsx?|parquet|kml|shp|gpkg|cos\.gz|cos\.zip)$", re.I
)
_FORMATS = "GeoJSON, or NEST's .cos with lines like 05/07/2024;LECBCTAE;05:00;05:59;4A;E,"


def load_schedule(path: str | os.PathLike[str], airspace: Airspace, period: Window) -> Schedule:
    """NEST's file may hold weeks of many centres. Only this centre's part within the period is taken."""
    texts = read_texts(path)
    if not is_opening_scheme(texts):
        return schedule_from_geojson(parse_document(texts, str(path), _FORMATS), str(path), airspace)
    if not isinstance(airspace, BlockedAirspace) or not airspace.rules.sectors:
        raise InputError(f"{path}: an opening scheme needs the centre's file: give --blocks and --catalogue")
    rules = airspace.rules
    own = _of_centre([opening for text in texts for opening in read_openings(text)], rules, str(path))
    due = sorted((each for each in own if each.window.overlaps(period)), key=lambda each: each.window)
    if not due:
        span = Window(min(each.window.start for each in own), max(each.window.end for each in own))
        raise InputError(f"{path}: it has nothing from {period}; its lines reach from {span}")
    configurations = []
    for place, _, window, name in due:
        if name not in rules.configurations:
            raise InputError(f"{place}: the centre's file has no configuration {quote(name)}")
        sectors = airspace.sectors_named(rules.configurations[name])
        configurations.append(Configuration(window.within(period), sectors, name=name))
    return Schedule(tuple(configurations))


def is_cos(path: str | os.PathLike[str]) -> bool:
    return Path(path).suffix.lower() == ".cos"


def check_schedule_name(path: str | os.PathLike[str]) -> None:
    """Refuse a name that promises another format than would be written."""
    if promised := _OTHER_FORMATS.search(os.fspath(path)):
        raise InputError(
            f"{path}: a schedule is written as GeoJSON or, in a file that ends with .cos, as NEST's opening "
            f"scheme; it cannot be written as {promised[0]}"
        )


def save_schedule(path: str | os.PathLike[str], schedule: Schedule, rules: Rules, loads: Loads) -> None:
    check_schedule_name(path)
    if is_cos(path):
        write_atomically(Path(path), format_openings(schedule, rules, str(path)))
    else:
        write_schedule(path, schedule, loads)


def _of_centre(openings: Sequence[Opening], rules: Rules, file: str) -> list[Opening]:
    centres = sorted({each.centre for each in openings})
    wanted = rules.code or (centres[0] if len(centres) == 1 else "")
    if not (own := [each for each in openings if each.centre.casefold() == wanted.casefold()]):
        near = [centre for centre in centres if centre[:4] == wanted[:4]]
        raise InputError(
            f"{file}: no line is for {quote(wanted)}, the `name` in the centre's file; "
            f"it has {listing(near or centres)}"
        )
    return own
