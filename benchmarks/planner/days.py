"""The days to plan, and the flags that choose them."""

import argparse
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from pathlib import Path


@dataclass(frozen=True)
class Day:
    name: str
    traffic: Path
    airspace: Path
    start: str
    end: str


# The traffic's name, which ends in its date, and the hours of each day.
_REFERENCE_DAYS = {
    "swiss": ("swiss-2018-08-01", 5, 22),
    "bordeaux": ("europe-2018-01-01", 6, 22),
    "maastricht": ("europe-2018-01-01", 6, 22),
    "france": ("europe-2018-01-01", 6, 22),
}


def parser_for(description: str | None, default_days: list[str] | None = None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument(
        "folder",
        type=Path,
        help="holds data/ and airspaces/, and tools/referee.py if that is to do the scoring",
    )
    parser.add_argument(
        "--days", nargs="+", choices=_REFERENCE_DAYS, default=default_days or [*_REFERENCE_DAYS]
    )
    parser.add_argument(
        "--hours", nargs=2, type=int, metavar=("FROM", "TO"), help="only these hours of each day"
    )
    parser.add_argument(
        "--own", nargs=4, metavar=("TRAFFIC", "AIRSPACE", "FROM", "TO"), help="a day of your own instead"
    )
    parser.add_argument(
        "--config", type=Path, help="settings; a referee scores with the defaults all the same"
    )
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="keep the schedules here")
    return parser


def chosen_days(arguments: argparse.Namespace) -> list[Day]:
    if arguments.own:
        traffic, airspace, start, end = arguments.own
        days = [Day(Path(airspace).stem, Path(traffic), Path(airspace), start, end)]
    else:
        days = [reference_day(arguments.folder, name, arguments.hours) for name in arguments.days]
    for path in (path for day in days for path in (day.traffic, day.airspace)):
        if not path.is_file():
            raise SystemExit(f"{path}: there is no such file; choose days with --days or --own")
    return days


def reference_day(folder: Path, name: str, hours: Sequence[int] | None = None) -> Day:
    traffic, *whole_day = _REFERENCE_DAYS[name]
    start, end = (f"{traffic[-10:]}T{hour:02}:00:00Z" for hour in hours or whole_day)
    return Day(
        name, folder / "data" / f"{traffic}.csv.gz", folder / "airspaces" / f"{name}.geojson", start, end
    )


def later(time: str, days: float = 0, hours: float = 0) -> str:
    return (datetime.fromisoformat(time) + timedelta(days, hours=hours)).isoformat().replace("+00:00", "Z")


def first_hours(day: Day) -> Day:
    return replace(day, end=min(day.end, later(day.start, hours=3), key=datetime.fromisoformat))
