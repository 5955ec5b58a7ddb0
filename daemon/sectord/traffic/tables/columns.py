"""Which column holds what."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from sectord.errors import InputError
from sectord.formats.text import listing, quote, simplify
from sectord.settings.input import UNITS_BY_WORD, ColumnSettings, HeightUnit

POSITION_ROLES = ("timestamp", "latitude", "longitude", "altitude")
NAME_ROLES = ("flight_id", "callsign", "icao24")


def _spellings(stems: str, endings: Iterable[str] = ()) -> list[str]:
    return [stem + ending for stem in stems.split() for ending in ("", *endings)]


_DEGREES = ("deg", "degrees", "dd", "wgs84")
# The names of each role, simplified, from the most telling to the least.
_USUAL = {
    "flight_id": _spellings("flightid ectrlid ifplid gufi flightkey trajectoryid trackid"),
    "callsign": _spellings("callsign acid arcid flight flightnumber flightno ident"),
    "icao24": _spellings("icao24 icaoaddress modes hex hexident aircraftid registration"),
    "timestamp": _spellings(
        "timestamp datetime timeover time timeposition unixtime epoch utctime utc ts eto t date",
        ("utc", "z", "s", "ms", "iso", "unix", "epoch"),
    ),
    "date": _spellings("date day", ("utc",)),
    "latitude": _spellings("latitude lat", _DEGREES),
    "longitude": _spellings("longitude lon long lng", _DEGREES),
    "altitude": _spellings(
        "altitude baroaltitude altbaro baroalt barometricaltitude pressurealtitude flightlevel fl alt level "
        "geoaltitude height",
        UNITS_BY_WORD,
    ),
    "waypoint": _spellings("waypoint waypointname waypointid wpt fix beacon navaid pointname"),
}


@dataclass(frozen=True)
class Layout:
    """The header of a table, and the place in it of each role that was found."""

    header: Sequence[str]
    places: dict[str, int]
    chosen: ColumnSettings

    @classmethod
    def of(cls, header: Sequence[str], chosen: ColumnSettings) -> "Layout":
        simple = [simplify(name) or name for name in header]
        settings = chosen.model_dump(exclude_none=True)
        places = {role: at for role, name in settings.items() if (at := _find(header, name)) is not None}
        for role, usual in _USUAL.items():
            free = (simple.index(name) for name in usual if name in simple)
            place = next((at for at in free if at not in places.values()), None)
            if place is not None:
                places.setdefault(role, place)
        if "flight_id" in places:
            places = {role: at for role, at in places.items() if role not in ("callsign", "icao24")}
        elif "id" in simple and not places.keys() & set(NAME_ROLES):
            # Only as a last resort, because "id" as often numbers the rows.
            places["flight_id"] = simple.index("id")
        return cls(header, places, chosen)

    @property
    def names(self) -> dict[str, str]:
        return {role: self.header[place].strip() for role, place in self.places.items()}

    @property
    def missing(self) -> list[str]:
        unnamed = [] if self.places.keys() & set(NAME_ROLES) else ["flight_id"]
        return unnamed + [role for role in POSITION_ROLES if role not in self.places]

    def checked(self, file: str) -> "Layout":
        """This layout, if it has each column that traffic needs, and has it once."""
        if self.missing:
            role = self.missing[0]
            wanted = getattr(self.chosen, role)
            advice = f"input.columns.{role} asks for {quote(wanted)}" if wanted else None
            raise InputError(
                f"{file}: no column for {' or '.join(self.missing)} among {listing(self.header)}; "
                + (advice or f"if it goes by another name, set input.columns.{role}")
            )
        for name in self.names.values():
            if [other.strip() for other in self.header].count(name) > 1:
                raise InputError(f"{file}: two columns are called {quote(name)}; remove or rename one")
        return self


def stated_unit(column: str) -> HeightUnit | None:
    """The unit in the name of a column of altitudes, as in `alt_m`, `Altitude (ft)` or `Flight Level`."""
    simple = simplify(column)
    if simple in ("fl", "flightlevel"):
        return "FL"
    last_word = "".join(c if c.isalnum() else " " for c in column.casefold()).split()[-1:]
    for word, unit in UNITS_BY_WORD.items():
        if [word] == last_word or (simple.endswith(word) and simple in _USUAL["altitude"]):
            return unit
    return None


def _find(header: Sequence[str], name: str) -> int | None:
    exact = (at for at, other in enumerate(header) if other.strip() == name.strip())
    similar = (at for at, other in enumerate(header) if simplify(other) == simplify(name) != "")
    return next(exact, next(similar, None))
