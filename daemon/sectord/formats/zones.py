"""Time zones as files state them: in a cell, in a column's name, or in a title."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, lru_cache
from zoneinfo import available_timezones

import numpy as np
import pandas as pd

from sectord.arrays import Floats
from sectord.windows import HOUR, MINUTE

# Hours ahead of UTC, and for a winter time a place that keeps it: people go on writing CET in June.
_ABBREVIATIONS: dict[str, tuple[float, str | None]] = {
    "cet": (1, "Europe/Paris"), "mez": (1, "Europe/Berlin"), "cest": (2, None), "mesz": (2, None),
    "wet": (0, "Europe/Lisbon"), "west": (1, None), "eet": (2, "Europe/Athens"), "eest": (3, None),
    "edt": (-4, None), "mst": (-7, "America/Denver"), "mdt": (-6, None), "pdt": (-7, None),
    "akdt": (-8, None), "hst": (-10, None), "msk": (3, None), "sast": (2, None), "jst": (9, None),
    "kst": (9, None), "hkt": (8, None), "sgt": (8, None), "awst": (8, None), "aedt": (11, None),
    "aest": (10, "Australia/Sydney"), "nzst": (12, "Pacific/Auckland"), "nzdt": (13, None),
}  # fmt: skip
_OF_SEVERAL_PLACES = ("est", "ist", "cst", "cdt", "bst", "ast", "adt", "pst", "gst")
_SHORT_NAMES = (*_ABBREVIATIONS, *_OF_SEVERAL_PLACES)
_UTC = ("utc", "gmt", "zulu")
_LOCAL = ("local", "lokal", "locale", "ortszeit", "lt", "lcl", "eastern", "central", "pacific")
ZONE_WORDS = (*_SHORT_NAMES, *_UTC, *_LOCAL)

_PLACE = re.compile(r"[a-z]+(?:/[a-z_]+(?:[-+]\w+)*){1,2}")
_OFFSET = re.compile(
    r"(?:(?<![a-z])(?:utc|gmt) *|^|[(\[]| (?=[-+]\d\d:\d\d))"
    r"(?P<sign>[-+]|_?(?:plus|minus)_?) *(?P<hours>1[0-4]|0?\d)"
    r"(?:(?::|(?<=\d\d))(?P<minutes>[0-5]\d)|(?P<part>\.\d+))?(?: ?h\b)?(?![\d:])"
)
_OTHER_OFFSET = re.compile(r"(?:utc|gmt) *[-+] *\d+")
_DECLARED = re.compile(r"\b(?:time[ _]?zone|tz|zeitzone) *[:=] *([^,;\t]+)", re.I)
_HOURS = re.compile(r"(?:1[0-4]|0?\d)(?:\.\d+|:[0-5]\d)?")
_WORD = re.compile(r"[a-z]+")
_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
_JOINED = re.compile(r"\b(utc|gmt|local)(?=time|date)|(?:(?<=time)|(?<=date)|(?<=stamp))(utc|gmt|local)\b")
_ABOUT_TIMES = re.compile(
    r"(?<![a-z])(?:times|time ?zone|tz|local time|time in|zeiten|zeitzone|ortszeit)(?![a-z])"
)


@dataclass(frozen=True)
class Zone:
    """A zone as a file states it. With neither `ahead` nor `place` it could be several, as `IST` could."""

    text: str
    ahead: float | None = None
    """Seconds ahead of UTC."""
    place: str | None = None
    """The name in the tz database. With `ahead`, the zone is clear only while the two agree."""

    @property
    def is_ambiguous(self) -> bool:
        return self.ahead is None and self.place is None

    def to_utc(self, shown: Floats) -> Floats:
        """The moments at which its clocks show some times, or NaN where that is not clear."""
        fixed = shown - (np.nan if self.ahead is None else self.ahead)
        if self.place is None:
            return fixed
        whole = np.floor(shown)
        local = pd.DatetimeIndex(whole.astype(np.int64).astype("datetime64[s]"))
        moments = local.tz_localize(self.place, ambiguous="NaT", nonexistent="NaT")
        there: Floats = (moments - pd.Timestamp(0, tz="UTC")).total_seconds().to_numpy() + (shown - whole)
        return there if self.ahead is None else np.where(np.abs(there - fixed) > 1, np.nan, fixed)


UTC = Zone("UTC", 0.0)


@lru_cache(maxsize=1024)
def zone_in_name(name: str) -> tuple[Zone | None, str]:
    """The zone in a column's name, as in `Time (UTC+2)` or `local_time`, and the rest of the name."""
    text = name.casefold().replace("\u2212", "-")
    if (found := _PLACE.search(text)) and (place := _places().get(found[0])):
        return Zone(place, place=place), _without_zone_words(text.replace(found[0], " "))
    if found := _OFFSET.search(text):
        ahead = (int(found["hours"]) + float(found["part"] or 0)) * HOUR + int(found["minutes"] or 0) * MINUTE
        ahead *= -1 if found["sign"] == "-" or "minus" in found["sign"] else 1
        return Zone(found[0].strip("([ ").upper(), ahead), _without_zone_words(text.replace(found[0], " "))
    if found := _OTHER_OFFSET.search(text):
        return Zone(found[0].upper()), text.replace(found[0], " ")
    text = _JOINED.sub(r" \g<0> ", _CAMEL.sub(" ", name).casefold().replace("_", " "))
    words = _WORD.findall(text)
    for kind in (_SHORT_NAMES, _LOCAL, _UTC):
        if word := next((word for word in words if word in kind), None):
            zone = (
                UTC if kind is _UTC else Zone(word.upper() if kind is _SHORT_NAMES else word, *_meaning(word))
            )
            return zone, _without_zone_words(text)
    return None, name


def zone_in_cell(cell: str) -> Zone | None:
    """A cell that holds a zone and nothing else. A bare number is hours ahead of UTC."""
    text = cell.strip()
    if text.casefold() == "z":
        return UTC
    return zone_in_name(f"+{text}" if _HOURS.fullmatch(text) else text)[0] or (Zone(text) if text else None)


def zone_in_notes(lines: Iterable[str]) -> Zone | None:
    """The zone in a file's titles and comments. A line that settles it goes before one that mentions one."""
    return min(filter(None, map(_zone_in_note, lines)), key=lambda zone: zone.is_ambiguous, default=None)


def _zone_in_note(line: str) -> Zone | None:
    if declared := _DECLARED.search(line):
        return zone_in_cell(declared[1])
    zone, _ = zone_in_name(f"_{line}")  # A dash that begins a line is no minus sign.
    if zone is None or _ABOUT_TIMES.search(line.casefold().replace("_", " ")):
        return zone
    # Without such words it may be the zone in which the file was saved, or no zone, as in `Sector WEST`.
    is_word = zone.text in ("WEST", "WET", *_LOCAL) or (zone.text.isalpha() and zone.text not in line)
    is_count = zone.text[0] in "+-" and ":" not in zone.text
    return None if is_word or is_count or zone.ahead == 0 else Zone(zone.text)


def _meaning(word: str) -> tuple[float | None, str | None]:
    hours, place = _ABBREVIATIONS.get(word, (None, None))
    return None if hours is None else hours * HOUR, place


def _without_zone_words(text: str) -> str:
    return _WORD.sub(lambda word: "" if word[0] in ZONE_WORDS else word[0], text)


@cache
def _places() -> dict[str, str]:
    return {name.casefold(): name for name in available_timezones()}
