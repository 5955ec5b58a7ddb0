"""Sectors as SVG with no script: a map for each band of levels, the highest first."""

import colorsys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from html import escape
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from sectord.airspace.schedule import Sectors
from sectord.airspace.schedule_file import natural_order
from sectord.airspace.volumes import Airspace, levels_of
from sectord.arrays import Bools, Floats
from sectord.views.projection import Projection

INK = "#1c2430"
_MARGIN, _CAPTION = 8, 20
_FIRST_HUE, _HUES, _GOLDEN_SHARE = 40, 250, 0.618
"""From amber to violet, so that no sector looks red."""

_projection_of = lru_cache(8)(Projection)


class Drawing(NamedTuple):
    width: float
    height: float
    label: str
    content: str

    @property
    def svg(self) -> str:
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {self.width:g} {self.height:g}" '
            f'width="{self.width:g}" height="{self.height:g}" role="img" aria-label="{self.label}" '
            f'font-family="sans-serif" font-size="11" style="max-width:100%;height:auto;background:#fff">'
            f"{self.content}</svg>"
        )


class Band(NamedTuple):
    """The map of one band of levels."""

    lower: float
    upper: float
    spots: Callable[[Floats], Floats]
    """From rows of longitude and latitude to where they are in the picture."""

    def holds(self, lowest: Floats, highest: Floats) -> Bools:
        """Whether each range of levels reaches into it."""
        return (highest >= self.lower) & (lowest < self.upper)


def colours_of(names: Sequence[str]) -> dict[str, str]:
    ordered = enumerate(sorted(names, key=natural_order), 1)
    return {name: _pastel(_FIRST_HUE + _HUES * (_GOLDEN_SHARE * n % 1)) for n, name in ordered}


def _pastel(hue: float) -> str:
    """As hexadecimal digits, which every program that reads SVG understands."""
    return "#" + bytes(round(255 * part) for part in colorsys.hls_to_rgb(hue / 360, 0.78, 0.55)).hex()


def bands_of(sectors: Sectors) -> list[tuple[float, float]]:
    """The upper and the lower level of each."""
    return [*pairwise(reversed(levels_of(volume for own in sectors.values() for volume in own)))]


def draw_maps(
    sectors: Sectors,
    airspace: Airspace,
    colours: Mapping[str, str] | None = None,
    size: int = 420,
    across: int = 2,
    *,
    tallest: int | None = None,
    label: Callable[[float, float, str], str] = lambda x, y, name: text(x, y, name[:12], "middle"),
    overlay: Callable[[Band], Iterable[str]] = lambda band: (),
) -> Drawing:
    """Each map is at most `size` wide, and as high or else `tallest`. A row has so many `across`.

    The `overlay` lies on a band's sectors, and under the `label` of each.
    """
    colours, projection = colours or colours_of([*sectors]), _projection_of(airspace)
    volumes = [(name, projection.volume(volume)) for name, own in sectors.items() for volume in own]
    outline = [ring for layer in airspace.layers for ring in projection.volume(layer)["rings"]]
    corners = np.vstack(outline)
    room = np.array([size, tallest or size]) - 2 * _MARGIN
    scale = (room / np.ptp(corners, axis=0)).min() * np.array([1, -1])
    width, height = (
        np.add(np.ptp(corners * scale, axis=0), (2 * _MARGIN, _MARGIN + _CAPTION)).round().tolist()
    )
    origin = (_MARGIN, _CAPTION) - (corners * scale).min(axis=0)
    bands = bands_of(sectors)

    def band(number: int, upper: float, lower: float) -> Iterator[str]:
        row, column = divmod(number, across)
        offset = np.add(origin, (width * column, height * row))
        inside = [(name, each) for name, each in volumes if each["lower"] <= lower < each["upper"]]
        yield text(_MARGIN + width * column, height * row + 14, f"FL{lower:g} to FL{upper:g}")
        yield f'<path d="{_path(outline, scale, offset)}" fill="none" stroke="#b6bec9"/>'
        for name, each in inside:
            path = _path(each["rings"], scale, offset)
            yield f'<path d="{path}" fill="{colours[name]}" fill-rule="evenodd" stroke="{INK}"/>'
        yield from overlay(Band(lower, upper, lambda places: projection.points(*places.T) * scale + offset))
        for name, each in inside:
            east, south = each["label"] * scale + offset
            yield label(east, south + 4, name)

    parts = (part for number, each in enumerate(bands) for part in band(number, *each))
    return Drawing(
        width * min(len(bands), across), height * -(-len(bands) // across), "Sectors", "".join(parts)
    )


def text(x: float, y: float, words: str, anchor: str = "start", ink: str = INK, bold: bool = False) -> str:
    weight = ' font-weight="bold"' if bold else ""
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" fill="{ink}"{weight}>{escape(words)}</text>'


def _path(rings: Sequence[Any], scale: Floats, offset: Floats) -> str:
    """Corners that fall on one spot of the picture are left out."""
    spots = (
        dict.fromkeys(f"{x:g},{y:g}" for x, y in np.rint(2 * (ring * scale + offset)) / 2) for ring in rings
    )
    return "".join(f"M{' '.join(each)}Z" for each in spots)
