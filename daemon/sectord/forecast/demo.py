"""The demo's airspace and its day of traffic. Every place is invented, and lies in the open Atlantic."""

from dataclasses import dataclass

import numpy as np
import shapely
from pyproj import Geod

from sectord.airspace.volumes import Airspace, Volume
from sectord.arrays import Floats
from sectord.traffic.flights import Flight, Traffic
from sectord.windows import HOUR

_OUTLINE = (
    (-24.6, 45.6), (-22.9, 45.1), (-21.4, 45.5), (-19.9, 45.2), (-18.9, 46.1), (-19.3, 47.1),
    (-18.8, 47.9), (-20.3, 48.6), (-21.6, 48.3), (-22.1, 47.7), (-23.3, 47.9), (-24.9, 47.2),
)  # fmt: skip

_PLACES = {
    # Airports
    "XAVL": (-30.5, 46.9), "XBRM": (-13.2, 46.4), "XCST": (-20.4, 52.4), "XDUN": (-22.9, 41.3),
    "XELM": (-28.6, 43.2), "XFRO": (-14.6, 50.4), "XGLN": (-27.6, 50.3), "XHAV": (-16.0, 42.6),
    "XISK": (-21.9, 46.2), "XJOR": (-18.2, 47.5),
    # Waypoints
    "ABRIK": (-24.3, 46.8), "BELDO": (-21.8, 46.9), "CORVU": (-19.5, 46.6), "DAXEN": (-20.7, 48.1),
    "ELPOR": (-22.2, 45.6), "FIMBA": (-23.9, 45.8), "GOTUL": (-19.6, 47.8), "HESKO": (-23.5, 47.5),
    "IRMAD": (-20.1, 45.7), "JUNEX": (-21.0, 47.3), "KOLVA": (-22.9, 46.4),
}  # fmt: skip


@dataclass(frozen=True)
class _Flow:
    """A route that is flown both ways: mostly outward in the morning, and mostly back in the evening."""

    airline: str
    share: float
    route: str


_FLOWS = (
    _Flow("AVL", 0.22, "XAVL ABRIK BELDO CORVU XBRM"),
    _Flow("CST", 0.17, "XCST DAXEN JUNEX ELPOR XDUN"),
    _Flow("ELM", 0.17, "XELM FIMBA KOLVA JUNEX GOTUL XFRO"),
    _Flow("GLN", 0.15, "XGLN HESKO BELDO IRMAD XHAV"),
    _Flow("BRM", 0.07, "XBRM CORVU IRMAD ELPOR XELM"),
    _Flow("ISK", 0.07, "XISK JUNEX DAXEN XCST"),
    _Flow("HAV", 0.05, "XISK KOLVA ABRIK XAVL"),
    _Flow("JOR", 0.10, "XJOR GOTUL JUNEX HESKO XAVL"),
)

_FLIGHTS_BY_HOUR = (6, 4, 4, 5, 9, 22, 46, 66, 72, 60, 46, 40, 38, 40, 46, 56, 68, 74, 64, 46, 32, 22, 14, 8)
_EASTBOUND_LEVELS = (290, 310, 330, 350, 370, 390, 410)
_WESTBOUND_LEVELS = (280, 300, 320, 340, 360, 380, 400)
_LEVEL_SHARES = (0.05, 0.10, 0.17, 0.22, 0.22, 0.16, 0.08)
_CLIMB_FT_PER_NM = 330.0
_DESCENT_FT_PER_NM = 300.0
_SCATTER_DEGREES = 0.07
_METRES_PER_NM = 1852.0
_EARTH = Geod(ellps="sphere")


def demo_airspace() -> Airspace:
    return Airspace("Meridia Upper", (Volume(shapely.Polygon(_OUTLINE), 245, 460),))


def demo_traffic(day_start: float, seed: int = 0) -> Traffic:
    """The flights that are halfway at some time in the 24 hours from a midnight."""
    random = np.random.default_rng(seed)
    flights: list[Flight] = []
    for hour, count in enumerate(_FLIGHTS_BY_HOUR):
        for slot in range(count):
            flow = _FLOWS[random.choice(len(_FLOWS), p=[flow.share for flow in _FLOWS])]
            outward = random.random() < (0.65 if hour < 12 else 0.35)
            route = flow.route.split()[:: 1 if outward else -1]
            halfway = day_start + (hour + (slot + random.random()) / count) * HOUR
            flights.append(_fly(f"{flow.airline}{100 + len(flights)}", route, halfway, random))
    return Traffic.of(flights)


def _fly(callsign: str, route: list[str], halfway: float, random: np.random.Generator) -> Flight:
    places = np.array([_PLACES[name] for name in route])
    places[1:-1] += random.normal(0, _SCATTER_DEGREES, 2)
    longitude, latitude = places.T
    along = np.cumsum([0, *_EARTH.line_lengths(longitude, latitude)]) / _METRES_PER_NM
    levels = _EASTBOUND_LEVELS if longitude[-1] > longitude[0] else _WESTBOUND_LEVELS
    turns, altitudes = _profile(along[-1], 100.0 * random.choice(levels, p=_LEVEL_SHARES))
    seconds_per_nm = HOUR / random.normal(450, 15)

    # The tops of climb and descent are points of their own, unless a waypoint is as good as there.
    extra = turns[np.abs(turns[:, None] - along).min(axis=1) > 1]
    points = np.sort(np.concatenate([along, extra]))
    names = dict(zip(along, route, strict=True))
    return Flight(
        callsign,
        np.round(halfway + (points - along[-1] / 2) * seconds_per_nm),
        np.interp(points, along, latitude).round(4),
        np.interp(points, along, longitude).round(4),
        np.interp(points, turns, altitudes).round(-2),
        np.array([names.get(point, "") for point in points], object),
    )


def _profile(length: float, cruise: float) -> tuple[Floats, Floats]:
    """How far along its route a flight takes off, levels off, starts down and lands, and how high it is."""
    distances = [0, cruise / _CLIMB_FT_PER_NM, length - cruise / _DESCENT_FT_PER_NM, length]
    return np.array(distances), np.array([0, cruise, cruise, 0])
