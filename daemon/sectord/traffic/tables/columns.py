"""Which column holds what."""

from collections.abc import Sequence
from dataclasses import dataclass

from sectord.errors import InputError
from sectord.formats.text import listing, quote, simplify
from sectord.settings.input import ColumnSettings
from sectord.traffic.tables.usual import usual_places
from sectord.traffic.zones import zone_in_name

POSITION_ROLES = ("timestamp", "latitude", "longitude", "altitude")
NAME_ROLES = ("flight_id", "callsign", "icao24")

_OPTIONAL_ROLES = ("waypoint", "on_ground", "zone", "age", "local_time")
_COORDINATES = {"latitude": "y", "longitude": "x"}


@dataclass(frozen=True)
class ColumnRoles:
    """The header of a table, and the place in it of each role that was found."""

    header: Sequence[str]
    places: dict[str, int]
    chosen: ColumnSettings

    @classmethod
    def of(cls, header: Sequence[str], chosen: ColumnSettings) -> "ColumnRoles":
        simple = [simplify(name) or name for name in header]
        settings = chosen.model_dump(exclude_none=True)
        places = {role: at for role, name in settings.items() if (at := _find(header, name)) is not None}
        for role in (*NAME_ROLES, "zone", *POSITION_ROLES, "date", "age", "on_ground", "waypoint"):
            _claim(places, role, usual_places(header, role))
        if "timestamp" in places and "timestamp" not in settings and _is_utc(header[places["timestamp"]]):
            others = usual_places(header, "timestamp")
            _claim(places, "local_time", [at for at in others if not _is_utc(header[at])])
        if not places.keys() & _COORDINATES.keys():
            if set(_COORDINATES.values()) <= set(simple):
                places |= {role: simple.index(axis) for role, axis in _COORDINATES.items()}
                _claim(places, "altitude", [at for at, name in enumerate(simple) if name == "z"])
            else:
                _claim(places, "position", usual_places(header, "position"))
        if "flight_id" in places:
            places.pop("callsign", None)
        elif "id" in simple and all(simple[places[role]] == "icao" for role in places.keys() & NAME_ROLES):
            # Only as a last resort, because "id" as often numbers the rows. But "icao" may be an airport.
            places["flight_id"] = simple.index("id")
        return cls(header, places, chosen)

    @property
    def names(self) -> dict[str, str]:
        return {role: self.header[place].strip() for role, place in self.places.items()}

    @property
    def missing(self) -> list[str]:
        unnamed = [] if self.places.keys() & set(NAME_ROLES) else ["flight_id"]
        found = {*self.places, *(_COORDINATES if "position" in self.places else ())}
        return unnamed + [role for role in POSITION_ROLES if role not in found]

    @property
    def optional(self) -> tuple[str, ...]:
        """The roles that a row can do without."""
        return (*_OPTIONAL_ROLES, "icao24") if "flight_id" in self.places else _OPTIONAL_ROLES

    def checked(self, file: str) -> "ColumnRoles":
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


def _claim(places: dict[str, int], role: str, candidates: list[int]) -> None:
    if (place := next((at for at in candidates if at not in places.values()), None)) is not None:
        places.setdefault(role, place)


def _is_utc(name: str) -> bool:
    zone, _ = zone_in_name(name)
    return zone is not None and zone.ahead == 0


def _find(header: Sequence[str], name: str) -> int | None:
    exact = (at for at, other in enumerate(header) if other.strip() == name.strip())
    similar = (at for at, other in enumerate(header) if simplify(other) == simplify(name) != "")
    return next(exact, next(similar, None))
