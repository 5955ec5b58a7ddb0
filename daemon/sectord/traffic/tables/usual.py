"""The usual names of columns, and what a name says of its unit."""

from collections.abc import Iterable
from itertools import permutations

from sectord.formats.text import simplify
from sectord.formats.zones import zone_in_name
from sectord.settings.input import UNITS_BY_WORD, HeightUnit


def _spellings(names: str, endings: Iterable[str] = (), extras: Iterable[str] = ()) -> dict[str, int]:
    """The rank of each spelling of some names: their words and an extra in any order, or an ending."""
    ranks: dict[str, int] = {}
    for words in map(str.split, names.split(",")):
        plain = "".join(words)
        phrases = [words, *([*words, *extra.split()] for extra in extras)]
        shuffled = ("".join(order) for phrase in phrases for order in permutations(phrase))
        for spelling in (plain, *(plain + ending for ending in endings), *shuffled):
            ranks.setdefault(spelling, len(ranks))
    return ranks


_DEGREES = ("deg", "degrees", "dd", "wgs84", "decimal", "gps", "position", "pos")
_HEIGHTS = (
    *UNITS_BY_WORD,
    "msl",
    "amsl",
    *(f"{unit} {sea}" for unit in ("ft", "m") for sea in ("msl", "amsl")),
)
_COUNTED = "unix time, epoch, epoch time, posix time, unix timestamp, unix"
# The names of each role, from the most telling to the least.
_USUAL = {
    "flight_id": _spellings(
        "flight id, ectrl id, ifpl id, gufi, flight key, trajectory id, track id, fr24 id, fa flight id"
    ),
    "callsign": _spellings("call sign, acid, arcid, flight, flight number, flight no, ident"),
    "icao24": _spellings(
        "icao24, icao address, mode s, hex, hex ident, aircraft id, registration, icao hex, hex id, "
        "hex code, icao24 address, aircraft address, mode s code, mode s hex, icao, tail number"
    ),
    "zone": _spellings("time zone, tz, utc offset, gmt offset, tz offset"),
    "timestamp": _spellings(
        f"time stamp, date time, time over, time, time position, {_COUNTED}, ts, eto, now, report time, "
        "event time, pos time, t, date",
        endings=("z", "s", "ms"),
        extras=("iso", "unix", "epoch"),
    ),
    "date": _spellings("date, day, entry date, flight date, date of flight, dof"),
    **{
        role: _spellings(
            f"{role} time, {role} timestamp, {role} date time, {role} ts, {others}, {role}, {role} date",
            endings=("z", "s", "ms", "at"),
            extras=("sector", "iso", "unix", "epoch"),
        )
        for role, others in (
            ("entry", "first entry time, time in, enter, entered"),
            ("exit", "last exit time, time out, exited"),
        )
    },
    "take_off": _spellings("etot, take off time, eobt, off block time, atot, aobt, ctot"),
    "block": _spellings(
        "block, block id, block name, sector, sector id, sector name, aua id, fir id, airspace id, airspace"
    ),
    "level": _spellings("entry fl, entry level, entry flight level, entry altitude, fl, flight level, level"),
    "departure": _spellings("adep, origin, departure airport, aerodrome of departure, departure, dep"),
    "destination": _spellings("ades, destination, arrival airport, aerodrome of destination, arrival, dest"),
    "age": _spellings("seen pos"),
    "latitude": _spellings("latitude, lat", extras=_DEGREES),
    "longitude": _spellings("longitude, lon, long, lng", extras=_DEGREES),
    "altitude": _spellings(
        "altitude, baro altitude, alt baro, barometric altitude, pressure altitude, flight level, fl, alt, "
        "level, geo altitude, height, pressure alt, alt geom, geo alt, geometric altitude, gps altitude, "
        "gps alt, gnss altitude, feet, metres, meters",
        extras=_HEIGHTS,
    ),
    "on_ground": _spellings("on ground, is on ground, ground, gnd"),
    "waypoint": _spellings("waypoint, waypoint name, waypoint id, wpt, fix, beacon, navaid, point name"),
    "position": _spellings("position, lat lon, lat lng, lat long, latitude longitude, pos, wkt, geometry"),
}
_ALWAYS_UTC = _spellings(_COUNTED, endings=("s", "ms"))
_IMPLIED_UNITS: dict[str, HeightUnit] = {
    **dict.fromkeys(("baroaltitude", "geoaltitude"), "m"),  # OpenSky
    **dict.fromkeys(("altbaro", "altgeom"), "ft"),  # readsb
}


def usual_places(header: Iterable[str], role: str) -> list[int]:
    """The columns that go by a usual name for a role, the best first."""
    rank = _time_rank if role in ("timestamp", "date", "entry", "exit", "take_off") else _rank
    ranked = [(found, place) for place, name in enumerate(header) if (found := rank(name, role)) is not None]
    return [place for _, place in sorted(ranked)]


def stated_unit(column: str) -> HeightUnit | None:
    """The unit in the name of a column of altitudes, as in `alt_m`, `Altitude (ft)` or `Flight Level`."""
    simple = simplify(column)
    if simple in ("flightlevel", "levelflight"):
        return "FL"
    words = "".join(c if c.isalnum() else " " for c in column.casefold()).split()
    usual = simple in _USUAL["altitude"]
    for word, unit in UNITS_BY_WORD.items():
        joined = usual and any(
            rest != simple and rest in _USUAL["altitude"]
            for rest in (simple.removesuffix(word), simple.removeprefix(word))
        )
        if word in (words if usual else words[-1:]) or joined:
            return unit
    return None


def implied_unit(column: str) -> HeightUnit | None:
    """The unit that the program which coined a name gives it."""
    return _IMPLIED_UNITS.get(simplify(column))


def _rank(name: str, role: str) -> tuple[int, ...] | None:
    rank = _USUAL[role].get(simplify(name))
    return None if rank is None else (rank,)


def _time_rank(name: str, role: str) -> tuple[int, ...] | None:
    """Times in UTC come first, and local ones last. A bare date is a last resort."""
    zone, rest = zone_in_name(name)
    simple = simplify(rest)
    if not simple and simplify(name).startswith(("utc", "gmt", "zulu")):  # A name by itself.
        simple = "unix"
    if (rank := _USUAL[role].get(simple)) is None:
        return None
    in_utc = simple in _ALWAYS_UTC if zone is None else zone.ahead == 0
    is_local = zone is not None and zone.ahead != 0
    is_date = role != "date" and simple.rstrip("sz") in ("date", "t", f"{role}date")
    return is_date, not in_utc, is_local, rank
