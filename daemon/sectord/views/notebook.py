"""A schedule as one SVG, with no script: each sector's load by window, and maps of the busiest window."""

from collections.abc import Iterator, Mapping
from html import escape

import numpy as np

from sectord.airspace.schedule import Schedule
from sectord.airspace.volumes import Airspace
from sectord.views.maps import INK, Drawing, colours_of, draw_maps, text
from sectord.windows import Window, format_clock, format_time
from sectord.workload.figures import ScheduleScore, SectorScore

_WIDTH, _MARGIN, _NAMES, _ROW, _HEADING = 880, 12, 90, 20, 28
_MAPS_IN_A_ROW = 3
_ROOM_FOR_A_FIGURE, _ROOM_FOR_A_TIME = 26, 44
_ALARM = "#c62828"


def draw_schedule(schedule: Schedule, score: ScheduleScore, airspace: Airspace) -> str:
    colours = colours_of([*{name for each in schedule for name in each.sectors}])
    busiest, _ = max(zip(schedule, score.windows, strict=True), key=lambda each: each[1].aircraft_hours)
    top = 2 * _HEADING + _ROW * (len(colours) + 1)
    maps = draw_maps(busiest.sectors, airspace, colours, _WIDTH // _MAPS_IN_A_ROW, _MAPS_IN_A_ROW)
    parts = [
        *_day(score, colours),
        text(_MARGIN, top - 8, f"The busiest window, {busiest.window}", bold=True),
        f'<g transform="translate(4 {top})">{maps.content}</g>',
    ]
    return Drawing(_WIDTH, top + maps.height, "Sectors over time", "".join(parts)).svg


def _day(score: ScheduleScore, colours: Mapping[str, str]) -> Iterator[str]:
    span = Window(score.windows[0].window.start, max(each.window.end for each in score.windows))
    scale, rows = (_WIDTH - _NAMES - _MARGIN) / span.seconds, {name: n for n, name in enumerate(colours)}
    what = "Load" if score.windows[0].excess is None else "Entries against capacity"
    yield text(_MARGIN, 18, f"{what} in %, from {format_time(span.start)}. Red is over the limit.", bold=True)
    yield from (text(_MARGIN, _HEADING + _ROW * row + 14, name[:12]) for name, row in rows.items())
    labelled = -np.inf
    for own in score.windows:
        x, width = _NAMES + scale * (own.window.start - span.start), scale * own.window.seconds
        if labelled + _ROOM_FOR_A_TIME <= x <= _WIDTH - _ROOM_FOR_A_TIME:
            labelled = x
            yield text(x, _HEADING + _ROW * len(rows) + 13, format_clock(own.window.start))
        for name, sector in own.sectors.items():
            y, is_over = _HEADING + _ROW * rows[name], sector.is_overloaded
            percent = f"{100 * _shown(sector):.0f}"
            yield (
                f'<rect x="{x:.1f}" y="{y}" width="{width:.1f}" height="{_ROW - 2}" stroke="#fff" '
                f'stroke-width="0.5" fill="{_ALARM if is_over else colours[name]}">'
                f"<title>{escape(name)}, {own.window}: {percent} %</title></rect>"
            )
            if width >= _ROOM_FOR_A_FIGURE:
                yield text(x + width / 2, y + 13, percent, "middle", "#fff" if is_over else INK)


def _shown(sector: SectorScore) -> float:
    """Work is told as a share of the window, and entries as one of the capacity."""
    return sector.load if sector.unit == "seconds" else sector.use
