"""A schedule as one SVG, with no script: each sector's load by window, and the busiest window's picture."""

from collections.abc import Iterator, Mapping, Sequence
from html import escape

import numpy as np

from sectord.flow.flows import Flows
from sectord.views.maps import INK, Drawing, text
from sectord.views.picture import ALARM, WIDTH, colours_in, draw_window, shown_use
from sectord.windows import Window, format_clock, format_time
from sectord.workload.figures import WindowScore

_MARGIN, _NAMES, _ROW, _HEADING = 8, 90, 20, 28
_ROOM_FOR_A_FIGURE, _ROOM_FOR_A_TIME = 26, 44


def draw_schedule(flows: Flows, busiest: int) -> str:
    colours = colours_in(flows.schedule)
    top, picture = 2 * _HEADING + _ROW * len(colours), draw_window(flows, busiest)
    parts = [*_day(flows.scores, colours), f'<g transform="translate(0 {top})">{picture.content}</g>']
    return Drawing(WIDTH, top + picture.height, "Sectors over time", "".join(parts)).svg


def _day(windows: Sequence[WindowScore], colours: Mapping[str, str]) -> Iterator[str]:
    span = Window(windows[0].window.start, max(each.window.end for each in windows))
    scale, rows = (WIDTH - _NAMES - _MARGIN) / span.seconds, {name: n for n, name in enumerate(colours)}
    what = "Load" if windows[0].excess is None else "Entries against capacity"
    yield text(_MARGIN, 18, f"{what} in %, from {format_time(span.start)}. Red is over the limit.", bold=True)
    yield from (text(_MARGIN, _HEADING + _ROW * row + 14, name[:12]) for name, row in rows.items())
    labelled = -np.inf
    for own in windows:
        x, width = _NAMES + scale * (own.window.start - span.start), scale * own.window.seconds
        if labelled + _ROOM_FOR_A_TIME <= x <= WIDTH - _ROOM_FOR_A_TIME:
            labelled = x
            yield text(x, _HEADING + _ROW * len(rows) + 13, format_clock(own.window.start))
        for name, sector in own.sectors.items():
            y, is_over = _HEADING + _ROW * rows[name], sector.is_overloaded
            percent = f"{100 * shown_use(sector):.0f}"
            yield (
                f'<rect x="{x:.1f}" y="{y}" width="{width:.1f}" height="{_ROW - 2}" stroke="#fff" '
                f'stroke-width="0.5" fill="{ALARM if is_over else colours[name]}">'
                f"<title>{escape(name)}, {own.window}: {percent} %</title></rect>"
            )
            if width >= _ROOM_FOR_A_FIGURE:
                yield text(x + width / 2, y + 13, percent, "middle", "#fff" if is_over else INK)
