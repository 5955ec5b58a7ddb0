"""Which column holds what."""

from collections.abc import Sequence
from dataclasses import dataclass

from sectord.errors import InputError
from sectord.formats.text import listing, quote, simplify
from sectord.formats.zones import zone_in_name
from sectord.settings.input import ColumnSettings
from sectord.traffic.tables.usual import usual_places

POSITION_ROLES = ("timestamp", "latitude", "longitude", "altitude")
CROSSING_ROLES = ("entry", "exit")
NAME_ROLES = ("flight_id", "callsign", "icao24")
AIRPORT_ROLES = ("departure", "destination")

_TRACK_ROLES = (*NAME_ROLES, "zone", *POSITION_ROLES, "date", "age", "on_ground", "waypoint", *AIRPORT_ROLES)
_LIST_ROLES = (*NAME_ROLES, "zone", *CROSSING_ROLES, "date", "block", "take_off", "level", *AIRPORT_ROLES)
_OPTIONAL_ROLES = ("waypoint", "on_ground", "zone", "age", "local_time", "exit", "take_off")
_COORDINATES = {"latitude": "y", "longitude": "x"}


class NoTableError(InputError):
    """No header has the columns of traffic."""


@dataclass(frozen=True)
class ColumnRoles:
    """The header of a table, and the place in it of each role that was found."""

    header: Sequence[str]
    places: dict[str, int]
    chosen: ColumnSettings
    needed: tuple[str, ...]
    """Beside a name. The first is a time."""

    @classmethod
    def of(cls, header: Sequence[str], chosen: ColumnSettings) -> "ColumnRoles":
        """Those of tracks, unless the header comes closer to that of an entry list."""
        tracks = cls(header, _places(header, chosen, _TRACK_ROLES, "timestamp"), chosen, POSITION_ROLES)
        if not tracks.missing:
            return tracks
        listed = cls(header, _places(header, chosen, _LIST_ROLES, "entry"), chosen, CROSSING_ROLES)
        is_closer = len(listed.missing) < len(tracks.missing)
        return listed if is_closer and listed.places.keys() & {"block", *CROSSING_ROLES} else tracks

    @property
    def names(self) -> dict[str, str]:
        return {role: self.header[place].strip() for role, place in self.places.items()}

    @property
    def missing(self) -> list[str]:
        unnamed = [] if self.places.keys() & set(NAME_ROLES) else ["flight_id"]
        found = {*self.places, *(_COORDINATES if "position" in self.places else ())}
        return unnamed + [role for role in self.needed if role not in found]

    @property
    def details(self) -> tuple[str, ...]:
        """The roles that only describe a flight."""
        return ("level", *AIRPORT_ROLES, *(NAME_ROLES[1:] if "flight_id" in self.places else ()))

    @property
    def optional(self) -> tuple[str, ...]:
        """The roles that a row can do without."""
        return (*_OPTIONAL_ROLES, *self.details)

    def checked(self, file: str) -> "ColumnRoles":
        """This layout, if it has each column that traffic needs, and has it once."""
        if self.missing:
            role = self.missing[0]
            wanted = getattr(self.chosen, role)
            advice = f"input.columns.{role} asks for {quote(wanted)}" if wanted else None
            other = ", or for an entry list input.columns.entry" * (set(_COORDINATES) <= set(self.missing))
            raise NoTableError(
                f"{file}: no column for {' or '.join(self.missing)} among {listing(self.header)}; "
                + (advice or f"if it goes by another name, set input.columns.{role}{other}")
            )
        for role, name in self.names.items():
            if role not in self.details and [other.strip() for other in self.header].count(name) > 1:
                raise InputError(f"{file}: two columns are called {quote(name)}; remove or rename one")
        return self


def _places(header: Sequence[str], chosen: ColumnSettings, roles: Sequence[str], time: str) -> dict[str, int]:
    simple = [simplify(name) or name for name in header]
    settings = chosen.model_dump(exclude_none=True, include=set(roles))
    places = {role: at for role, name in settings.items() if (at := _find(header, name)) is not None}
    for role in roles:
        _claim(places, role, usual_places(header, role))
    if time in places and time not in settings and _is_utc(header[places[time]]):
        _claim(places, "local_time", [at for at in usual_places(header, time) if not _is_utc(header[at])])
    if "latitude" in roles and not places.keys() & _COORDINATES.keys():
        if set(_COORDINATES.values()) <= set(simple):
            places |= {role: simple.index(axis) for role, axis in _COORDINATES.items()}
            _claim(places, "altitude", [at for at, name in enumerate(simple) if name == "z"])
        else:
            _claim(places, "position", usual_places(header, "position"))
    if "id" in simple and all(simple[places[role]] == "icao" for role in places.keys() & NAME_ROLES):
        # Only as a last resort, because "id" as often numbers the rows. But "icao" may be an airport.
        places["flight_id"] = simple.index("id")
    return places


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
