"""A schedule as one SVG, with no script: each sector's load by window, and maps of the busiest window."""

from collections.abc import Iterator, Mapping
from html import escape
from itertools import pairwise

import numpy as np

from sectord.airspace.schedule import Configuration, Schedule
from sectord.airspace.schedule_file import natural_order
from sectord.airspace.volumes import Airspace, levels_of
from sectord.views.projection import Projection
from sectord.windows import Window, format_clock, format_time
from sectord.workload.figures import ScheduleScore, SectorScore

_WIDTH, _MARGIN, _NAMES, _ROW, _HEADING = 880, 12, 90, 20, 28
_MAPS_IN_A_ROW, _MAP_HEIGHT = 4, 170
_ROOM_FOR_A_FIGURE, _ROOM_FOR_A_TIME = 26, 44
_INK, _ALARM = "#1c2430", "#c62828"
_FIRST_HUE, _HUES, _GOLDEN_SHARE = 40, 250, 0.618
"""From amber to violet, so that no sector looks red."""


def draw_schedule(schedule: Schedule, score: ScheduleScore) -> str:
    names = sorted({name for each in schedule for name in each.sectors}, key=natural_order)
    hues = {name: _FIRST_HUE + _HUES * (_GOLDEN_SHARE * n % 1) for n, name in enumerate(names, 1)}
    colours = {name: f"hsl({hue:.0f},55%,78%)" for name, hue in hues.items()}
    busiest, _ = max(zip(schedule, score.windows, strict=True), key=lambda each: each[1].aircraft_hours)
    top = _HEADING + _ROW * (len(names) + 1)
    levels = levels_of(volume for own in busiest.sectors.values() for volume in own)
    height = top + _HEADING + _MAP_HEIGHT * -((1 - len(levels)) // _MAPS_IN_A_ROW) + _MARGIN
    parts = [*_day(score, colours), *_maps(busiest, levels, colours, top)]
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {height}" width="{_WIDTH}" '
        'role="img" aria-label="Sectors over time" '
        'style="max-width:100%;height:auto;background:#fff;font:11px sans-serif">'
        f"{''.join(parts)}</svg>"
    )


def _day(score: ScheduleScore, colours: Mapping[str, str]) -> Iterator[str]:
    span = Window(score.windows[0].window.start, max(each.window.end for each in score.windows))
    scale, rows = (_WIDTH - _NAMES - _MARGIN) / span.seconds, {name: n for n, name in enumerate(colours)}
    what = "Load" if score.windows[0].excess is None else "Entries against capacity"
    yield _text(
        _MARGIN, 18, f"{what} in %, from {format_time(span.start)}. Red is over the limit.", bold=True
    )
    yield from (_text(_MARGIN, _HEADING + _ROW * row + 14, name[:12]) for name, row in rows.items())
    labelled = -np.inf
    for own in score.windows:
        x, width = _NAMES + scale * (own.window.start - span.start), scale * own.window.seconds
        if labelled + _ROOM_FOR_A_TIME <= x <= _WIDTH - _ROOM_FOR_A_TIME:
            labelled = x
            yield _text(x, _HEADING + _ROW * len(rows) + 13, format_clock(own.window.start))
        for name, sector in own.sectors.items():
            y, is_over = _HEADING + _ROW * rows[name], sector.is_overloaded
            percent = f"{100 * _shown(sector):.0f}"
            yield (
                f'<rect x="{x:.1f}" y="{y}" width="{width:.1f}" height="{_ROW - 2}" stroke="#fff" '
                f'stroke-width="0.5" fill="{_ALARM if is_over else colours[name]}">'
                f"<title>{escape(name)}, {own.window}: {percent} %</title></rect>"
            )
            if width >= _ROOM_FOR_A_FIGURE:
                yield _text(x + width / 2, y + 13, percent, "middle", "#fff" if is_over else _INK)


def _shown(sector: SectorScore) -> float:
    """Work is told as a share of the window, and entries as one of the capacity."""
    return sector.load if sector.unit == "seconds" else sector.use


def _maps(shown: Configuration, levels: list[float], colours: Mapping[str, str], top: int) -> Iterator[str]:
    """One for each band of levels, the highest first."""
    yield _text(_MARGIN, top + 20, f"The busiest window, {shown.window}", bold=True)
    volumes = [(name, volume) for name, own in shown.sectors.items() for volume in own]
    projection = Projection(Airspace("", tuple(volume for _, volume in volumes)))
    drawn = [(name, projection.volume(volume)) for name, volume in volumes]
    corners = np.vstack([ring for _, each in drawn for ring in each["rings"]])
    width, north_west = _WIDTH / _MAPS_IN_A_ROW, np.array([corners[:, 0].min(), corners[:, 1].max()])
    room = np.array([width - 2 * _MARGIN, _MAP_HEIGHT - _HEADING])
    scale = (room / np.ptp(corners, axis=0)).min() * np.array([1, -1])
    for number, (upper, lower) in enumerate(pairwise(reversed(levels))):
        row, column = divmod(number, _MAPS_IN_A_ROW)
        x, y = _MARGIN + width * column, top + _HEADING + _MAP_HEIGHT * row
        yield _text(x, y + 12, f"FL{lower:g} to FL{upper:g}")
        offset = (x, y + 18) - north_west * scale
        inside = [(name, each) for name, each in drawn if each["lower"] <= lower < each["upper"]]
        for name, each in inside:
            rings = (" ".join(f"{a:.1f},{b:.1f}" for a, b in ring * scale + offset) for ring in each["rings"])
            path = "".join(f"M{ring}Z" for ring in rings)
            yield f'<path d="{path}" fill="{colours[name]}" fill-rule="evenodd" stroke="{_INK}"/>'
        for name, each in inside:
            east, south = each["label"] * scale + offset
            yield _text(east, south + 4, name[:12], "middle")


def _text(x: float, y: float, words: str, anchor: str = "start", ink: str = _INK, bold: bool = False) -> str:
    weight = ' font-weight="bold"' if bold else ""
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" fill="{ink}"{weight}>{escape(words)}</text>'
