"""Floors and ceilings, as files spell them."""

import contextlib
import json
import re
from collections.abc import Mapping
from typing import Any

from sectord.errors import InputError
from sectord.formats.text import quote, simplify
from sectord.settings.input import FEET_PER_UNIT, UNITS_BY_WORD, HeightUnit

UNLIMITED = 999.0
"""The flight level that stands for no ceiling."""
_LOWEST = -20.0

_STEMS = {
    "lower": ("lower", "floor", "bottom", "base", "min", "low"),
    "upper": ("upper", "ceiling", "top", "max", "high"),
}
_ENDINGS: dict[str, HeightUnit | None] = {
    **dict.fromkeys(("", "limit", "level", "val", "value", "limitvalue", "ceiling", "alt", "altitude")),
    **dict.fromkeys(("fl", "flight", "flightlevel", "limitfl"), "FL"),
    **dict.fromkeys(("ft", "feet", "limitft", "altft", "altitudeft"), "ft"),
    **dict.fromkeys(("m", "limitm", "altm", "altitudem"), "m"),
}
_OPENAIP_UNITS: dict[str, HeightUnit] = {"0": "m", "1": "ft", "6": "FL"}
_UNITS: dict[str, HeightUnit] = {**UNITS_BY_WORD, **_OPENAIP_UNITS, "f": "FL"}
_FROM_THE_GROUND = ("0", "gnd", "sfc", "agl")
"""What a height above the ground is measured from, in openAIP's code and in words."""
_FAA_NO_NUMBER = "-9998"
_WORDS = {
    **dict.fromkeys(("gnd", "ground", "sfc", "surface", "msl"), 0.0),
    **dict.fromkeys(("unl", "unlim", "unltd", "unlimited"), UNLIMITED),
}
_HEIGHT = re.compile(
    r"(?P<before>fl|f)?\s*(?P<number>[+-]?\d{1,9}(?:[.,]\d{1,2}|\.0+)?)\s*(?P<after>fl|ft|feet|m)?(?:\s*a?msl)?"
)


def read_levels(properties: Mapping[str, Any], unit: HeightUnit) -> tuple[float, float]:
    """A feature's floor and ceiling as flight levels. `unit` is that of a bare number."""
    lower, upper = (_level(properties, side, unit) for side in _STEMS)
    if lower >= upper:
        raise InputError(f"its floor, FL{lower:g}, is not below its ceiling, FL{upper:g}")
    return lower, upper


def write_level(level: float) -> float:
    """A level for a file: whole where it is whole, so that 245 and 245.0 give the same bytes."""
    return int(level) if float(level).is_integer() else float(level)


def _level(properties: Mapping[str, Any], side: str, unit: HeightUnit) -> float:
    spellings = (
        (stem, key, named_unit)
        for stem in _STEMS[side]
        for ending, named_unit in _ENDINGS.items()
        for key in (stem + ending, ending + stem)
    )
    for stem, key, named_unit in spellings:
        if key in properties:
            value, stated, datum = _parts(properties, stem, key)
            if value is not None:
                level = _parse(side, value, _stated_unit(side, stated) or named_unit or unit)
                if level not in (0, UNLIMITED) and datum in _FROM_THE_GROUND:
                    raise InputError(
                        f"{side} is {quote(value)} above the ground, whose height is not known; "
                        "give it above sea level, or as a flight level"
                    )
                return level
    # vatglasses leaves out a `min` that is the ground, and a `max` that is unlimited.
    if properties.get("max" if side == "lower" else "min") is not None:
        return 0.0 if side == "lower" else UNLIMITED
    raise InputError(f'it has no property "{side}"; give it a flight level, such as 245 or "FL245"')


def _parts(properties: Mapping[str, Any], stem: str, key: str) -> tuple[Any, Any, str]:
    """A level's value, unit and what it is measured from: in one object, or in properties side by side."""
    value, prefix = properties[key], key.removesuffix("value")
    if isinstance(value, str) and value.startswith("{"):  # GIS programs save an object as its text.
        with contextlib.suppress(ValueError, RecursionError):
            value = json.loads(value)
    if isinstance(value, dict) and value.keys() >= {"value", "unit"}:
        return value["value"], str(value["unit"]), simplify(value.get("referenceDatum"))
    unit = properties.get(f"{stem}uom") or properties.get(f"{prefix}unit")
    datum = simplify(properties.get(f"{stem}code") or properties.get(f"{prefix}referencedatum"))
    # The FAA's code is the level itself where there is no number, or no ceiling.
    if _WORDS.get(datum) == UNLIMITED or (datum == "sfc" and value is None):
        return datum, None, ""
    return value, unit, datum


def _stated_unit(side: str, stated: Any) -> HeightUnit | None:
    if stated not in (None, "") and simplify(stated) not in _UNITS:
        raise InputError(f"the unit of {side}, {quote(stated)}, is none of FL, ft and m")
    return _UNITS.get(simplify(stated))


def _parse(side: str, value: Any, unit: HeightUnit) -> float:
    text = str(value).strip().lower()
    if text in _WORDS:
        return _WORDS[text]
    if text.removesuffix(".0") == _FAA_NO_NUMBER:
        raise InputError(f'{side} is {text}, the FAA\'s mark for no number; give it a level, or "UNL"')
    if isinstance(value, float):
        number = value
    elif height := _HEIGHT.fullmatch(text):
        number = float(height["number"].replace(",", "."))
        unit = _UNITS.get(height["before"] or height["after"], unit)
    else:
        raise InputError(f'{side} is {quote(value)}, not a level such as 245, "FL245", "GND" or "UNL"')
    level = number if unit == "FL" else round(number * FEET_PER_UNIT[unit] / 100, 2)
    if not _LOWEST <= level <= UNLIMITED:
        raise InputError(
            f"{side} is {quote(value)}, which is no flight level; "
            'write its unit ("24500 ft"), or set input.level_unit to "ft" or "m"'
        )
    return level
