"""What a report is made of, beside the scene. All text is shown as text."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from sectord.arrays import Floats

Numbers = Sequence[float] | Floats


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Text:
    text: str


@dataclass(frozen=True)
class Caveat:
    """What to know before reading any figure."""

    text: str


@dataclass(frozen=True)
class Briefings:
    """Those of the report's scene, one after the other."""


@dataclass(frozen=True)
class Figures:
    """Headline figures, by their names."""

    values: Mapping[str, str]


@dataclass(frozen=True)
class Table:
    title: str
    columns: Sequence[str]
    rows: Sequence[Sequence[str | int | float | None]]
    note: str = ""


@dataclass(frozen=True)
class Picture:
    caption: str
    svg: str


@dataclass(frozen=True)
class Pictures:
    """Side by side, as far as there is room."""

    pictures: Sequence[Picture]


@dataclass(frozen=True)
class Axis:
    label: str
    kind: Literal["number", "percent", "time"] = "number"
    """Percentages are given as shares of 1, and times as moments."""


@dataclass(frozen=True)
class Series:
    """Values of `y` over `x`, with a gap at each NaN. Steps have one more `x`, where the last one ends."""

    name: str
    x: Numbers
    y: Numbers
    style: Literal["line", "dashed", "steps", "points"] = "line"
    x_error: Numbers = ()
    y_error: Numbers = ()
    """Half the width of each point's interval."""


@dataclass(frozen=True)
class Chart:
    title: str
    x: Axis
    y: Axis
    series: Sequence[Series]
    note: str = ""
