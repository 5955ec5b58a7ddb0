"""The unit of altitudes. Where the evidence disagrees we ask: a wrong unit gives a confident, wrong plan."""

import numpy as np

from sectord.arrays import Floats
from sectord.errors import InputError
from sectord.formats.text import quote, simplify
from sectord.settings.input import FEET_PER_UNIT, HeightUnit, InputSettings
from sectord.traffic.points import Points
from sectord.traffic.reading import PointTally
from sectord.traffic.tables.table import TrafficTable
from sectord.traffic.tables.usual import implied_unit
from sectord.windows import HOUR

LOWEST_FT, HIGHEST_FT = -5_000.0, 70_000.0

_HIGHEST_M = 16_000.0
_IN_WORDS = {"ft": "feet", "m": "metres", "FL": "flight levels"}
_GRID_FT = 25.0
_ON_GRID_SHARE = 0.9
_COINCIDENCE = 0.05
_MANY_HUNDREDS = 8
_SAMPLE_ROWS = 100_000
# The usual speeds near the top of a flight, as feet and knots. They are narrower than the possible ones.
_FASTEST = (0, 6_000, 10_000, 16_000, 19_500), (260, 290, 320, 360, 460)
_SLOWEST = (10_000, 20_000, 30_000), (60, 150, 280)

_Evidence = dict[str, HeightUnit]
"""The unit that each kind of evidence speaks for, if it speaks."""


def settle_unit(
    table: TrafficTable, points: Points, stated: HeightUnit | None, settings: InputSettings, tally: PointTally
) -> HeightUnit:
    """The unit of `points.altitude`, which are still the file's own numbers."""
    column = table.names["altitude"]
    named = stated or settings.altitude_unit or implied_unit(column)
    values = points.altitude[(points.altitude > 0) & (points.altitude <= HIGHEST_FT)]
    if len(values) == 0 or (settings.altitude_unit and named == settings.altitude_unit):
        return named or "ft"
    values = values[:: 1 + len(values) // _SAMPLE_ROWS]
    top = float(np.quantile(values, 0.99, method="higher"))
    evidence = _weigh(values, top, points)
    about = f"{table.file}: the altitudes in {quote(column)} reach {top:g}"

    unit = named or _unnamed_unit(column, values, top, evidence)
    against = {kind: other for kind, other in evidence.items() if other != unit}
    if unit is None:
        doubt = f"which could be feet or {'metres' if top > HIGHEST_FT / 100 else 'flight levels'}"
    elif np.mean(values * FEET_PER_UNIT[unit] > HIGHEST_FT) >= 0.25:
        doubt = f"too high for {_IN_WORDS[unit]}"
    elif unit == "FL" or not against:
        if named is None and not _are_surely_feet(values, top, evidence):
            tally.assumed.append(
                f"{about}, and are taken as feet; if they are metres, set input.altitude_unit"
            )
        return unit
    elif named and len(against) == 1 and (stated or evidence.get("steps") == unit):
        # What the file says in so many words, or twice over, outweighs one witness.
        tally.assumed.append(f"{about}, and are taken as {_IN_WORDS[unit]}, although {_testify(against)}")
        return unit
    else:
        doubt = f"and may not be {_IN_WORDS[unit]}, as {_testify(against)}"
    if settings.altitude_unit:
        return settings.altitude_unit
    raise InputError(
        f'{about}, {doubt}; set input.altitude_unit to "ft", "m" or "FL" (flight levels)'
        + ("" if stated else ", or call the column altitude_ft, altitude_m or flight_level")
    )


def to_feet(values: Floats, unit: HeightUnit) -> Floats:
    """Rounded, so that 10,668 m is FL350 and not a hair below it."""
    if unit == "ft":
        return values
    feet = np.clip(values, -1e9, 1e9) * FEET_PER_UNIT[unit]
    return np.round(feet, 0 if unit == "m" else 6)


def _unnamed_unit(column: str, values: Floats, top: float, evidence: _Evidence) -> HeightUnit | None:
    """Feet, as is usual in aviation, if there is any reason for it. Other units have to be named."""
    if top <= HIGHEST_FT / 100:
        return None
    usual = top > _HIGHEST_M or simplify(column) == "altitude" or _on_grid(values, _GRID_FT, 0.01)
    return "ft" if usual or evidence else None


def _are_surely_feet(values: Floats, top: float, evidence: _Evidence) -> bool:
    return (
        top > _HIGHEST_M or "steps" in evidence or ("speeds" in evidence and _on_grid(values, _GRID_FT, 0.01))
    )


def _testify(evidence: _Evidence) -> str:
    return " and ".join(f"their {kind} suggest {_IN_WORDS[unit]}" for kind, unit in evidence.items())


def _weigh(values: Floats, top: float, points: Points) -> _Evidence:
    if top > HIGHEST_FT / FEET_PER_UNIT["m"]:
        return {}
    evidence = {
        "steps": _by_steps(np.unique(values)),
        "speeds": _by_speeds(points, top) if top <= _HIGHEST_M else None,
    }
    return {kind: unit for kind, unit in evidence.items() if unit}


def _by_steps(distinct: Floats) -> HeightUnit | None:
    """Transponders report in steps of 25 ft, which still show in metres. Round numbers prove little."""
    if _on_grid(distinct, _GRID_FT, 0.01):
        return "ft" if (distinct % 50 > 1).any() or len(distinct) >= _MANY_HUNDREDS else None
    # Whole metres are up to half a metre off, and so by chance on the grid once in seven times.
    tolerance = (
        0.2 if (distinct % 1).any() and _on_grid(distinct * FEET_PER_UNIT["m"], _GRID_FT, 0.2) else 1.7
    )
    for step in (_GRID_FT, 500.0):
        chance = (2 * tolerance / step) ** len(distinct)
        if chance < _COINCIDENCE and _on_grid(distinct * FEET_PER_UNIT["m"], step, tolerance):
            return "m"
    return None


def _on_grid(values: Floats, step: float, tolerance: float) -> bool:
    return bool(np.mean(np.abs(values - step * np.round(values / step)) <= tolerance) > _ON_GRID_SHARE)


def _by_speeds(points: Points, top: float) -> HeightUnit | None:
    """The one unit, if it is only one, in which the highest traffic flies at a usual speed for its height."""
    knots, height = _cruise(points, 0.7 * top)
    units: tuple[HeightUnit, ...] = ("ft", "m")
    fitting = [
        unit
        for unit in units
        if np.interp(height * FEET_PER_UNIT[unit], *_SLOWEST, left=0)
        <= knots
        <= np.interp(height * FEET_PER_UNIT[unit], *_FASTEST, right=np.inf)
    ]
    return fitting[0] if len(fitting) == 1 else None


def _cruise(points: Points, altitude: float) -> tuple[float, float]:
    """The median speed and altitude of the legs that begin or end above an altitude, or NaN."""
    every = 1 + len(points) // _SAMPLE_ROWS
    rows = np.flatnonzero((np.arange(len(points.ids)) % every == 0)[points.flight])
    rows = rows[np.isfinite(points.time[rows] + points.latitude[rows] + points.longitude[rows])]
    rows = rows[np.lexsort((points.time[rows], points.flight[rows]))]
    # A report each half minute will do, and is less noisy than one each second.
    rows = rows[np.diff(points.time[rows] // 30, prepend=np.nan) != 0] if len(rows) > 100 else rows
    first, second = rows[:-1], rows[1:]
    hours = (points.time[second] - points.time[first]) / HOUR
    height = np.fmax(points.altitude[first], points.altitude[second])
    legs = (height >= altitude) & (points.flight[first] == points.flight[second]) & (hours > 0)
    if not legs.any():
        return np.nan, np.nan
    knots = points.distance_nm(first[legs], second[legs]) / hours[legs]
    return float(np.median(knots)), float(np.median(height[legs]))
