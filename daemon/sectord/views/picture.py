"""One window as a picture: its sectors, the routes, the beacons, and the edges that are cut."""

import os
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise

import numpy as np

from sectord.airspace.schedule import Configuration, Schedule
from sectord.arrays import Floats
from sectord.files import path_of, write_atomically
from sectord.flow.flows import Flows
from sectord.graph.routes.network import Network, find_network
from sectord.views.maps import INK, Band, Drawing, bands_of, colours_of, draw_maps, text
from sectord.workload.demand import Demand
from sectord.workload.figures import SectorScore, WindowScore
from sectord.workload.prisms import assign, prisms_of

WIDTH = 880
ALARM = "#c62828"
_MARGIN, _TITLE, _LEGEND = 8, 24, 26
_LEAST_WIDTH = 620
"""Room for the title and the legend."""
_TALLEST = {1: 860, 2: 640}
"""The height of a map, by the number in a row."""
_NAME_SIZE = 9
_ROUTE = 'fill="none" stroke="#5b6675" stroke-width="0.7"'
_CUT = f'fill="none" stroke="{ALARM}" stroke-width="2.2" stroke-linecap="round"'
_BEACON = f'fill="#fff" stroke="{INK}" stroke-width="0.9"'
_CONFLICT = f'fill="none" stroke="{INK}" stroke-width="1.4"'
_PLATE = 'rx="3" fill="#fff" fill-opacity="0.85"'
_DOT = "m-1,-1h2v2h-2z"
_TRIANGLE, _CROSS, _DASH = "m0,-4l3.5,6h-7z", "m-3,-3l6,6m0,-6l-6,6", "m-9,0h18"


@dataclass(frozen=True)
class Picture:
    """An SVG document. A notebook shows it."""

    svg: str = field(repr=False)

    def save(self, path: str | os.PathLike[str]) -> None:
        write_atomically(path_of("path", path), self.svg + "\n")

    def _repr_svg_(self) -> str:
        return self.svg


def draw_window(flows: Flows, number: int) -> Drawing:
    configuration, score = flows.schedule.configurations[number], flows.scores[number]
    window, sectors, traffic = configuration.window, configuration.sectors, flows.traffic
    demand = flows.demand.during(window)
    network = find_network(traffic, demand, flows.airspace, window) if traffic.has_beacons else None

    def traffic_in(band: Band) -> Iterator[str]:
        yield f'<path class="routes" d="{_lines(band, _flown(demand, band))}" {_ROUTE}/>'
        if network:
            yield from _network(network, configuration, band)
        found = demand.conflicts
        places = np.column_stack([found.longitude, found.latitude])[band.holds(found.level, found.level)]
        yield f'<path class="conflicts" d="{_marks(band.spots(places), _CROSS)}" {_CONFLICT}/>'

    across = min(len(bands_of(sectors)), max(_TALLEST))
    maps = draw_maps(
        sectors,
        flows.airspace,
        colours_in(flows.schedule),
        (WIDTH - 2 * _MARGIN) // across,
        across,
        tallest=_TALLEST[across],
        label=partial(_label, score),
        overlay=traffic_in,
    )
    counts = {"sector": len(sectors), "flight": score.flights, "handoff": score.handoffs}
    title = f"{window}: " + ", ".join(f"{n} {word}{'s' * (n != 1)}" for word, n in counts.items())
    parts = [
        text(_MARGIN, 16, title, bold=True),
        f'<g transform="translate({_MARGIN} {_TITLE})">{maps.content}</g>',
        *_legend(_TITLE + maps.height + 10, score, traffic.has_beacons),
    ]
    return Drawing(
        max(maps.width + 2 * _MARGIN, _LEAST_WIDTH), _TITLE + maps.height + _LEGEND, "Sectors", "".join(parts)
    )


def colours_in(schedule: Schedule) -> dict[str, str]:
    """A sector has the same one in every window."""
    return colours_of([*{name for each in schedule for name in each.sectors}])


def shown_use(sector: SectorScore) -> float:
    """Work is told as a share of the window, and entries as one of the capacity."""
    return sector.load if sector.unit == "seconds" else sector.use


def _label(score: WindowScore, x: float, y: float, name: str) -> str:
    """On a plate, so that it can be read over the routes."""
    sector = score.sectors[name]
    lines, ink = (name[:12], f"{100 * shown_use(sector):.0f} %"), ALARM if sector.is_overloaded else INK
    half = 3.8 * max(map(len, lines)) + 2
    plate = f'<rect x="{x - half:.1f}" y="{y - 18:.1f}" width="{2 * half:.1f}" height="28" {_PLATE}/>'
    return (
        plate + text(x, y - 6, lines[0], "middle", ink, bold=True) + text(x, y + 6, lines[1], "middle", ink)
    )


def _flown(demand: Demand, band: Band) -> Floats:
    """The two ends of each step of a track that reaches into the band."""
    passages = demand.passages
    passage = np.repeat(np.arange(len(passages)), np.diff(passages.offsets))
    first = np.flatnonzero((passage[:-1] == passage[1:]) & passages.tracked[passage[1:]])
    rows = np.column_stack([first, first + 1])
    rows = rows[band.holds(passages.level[rows].min(axis=1), passages.level[rows].max(axis=1))]
    return np.stack([passages.longitude[rows], passages.latitude[rows]], axis=2)


def _network(network: Network, configuration: Configuration, band: Band) -> Iterator[str]:
    flown = [
        each.vertices.tolist() for each in network.stretches if band.holds(*np.sort(each.levels).T).any()
    ]
    places = network.places
    (longitude, latitude), level = places.T.copy(), np.full(len(places), (band.lower + band.upper) / 2)
    sector = assign(prisms_of(configuration.sectors.values()), longitude, latitude, level)
    cut = sorted({(a, b) for line in flown for a, b in map(sorted, pairwise(line)) if sector[a] != sector[b]})
    ends = places[np.reshape(cut, (-1, 2)).astype(int)]
    yield f'<path class="cut" d="{_lines(band, ends)}" {_CUT}/>'
    vertices = sorted({vertex for line in flown for vertex in line})
    yield f'<path class="vertices" d="{_marks(band.spots(places[vertices]), _DOT)}" fill="{INK}"/>'
    beacons = [vertex for vertex in vertices if network.vertices[vertex].kind == "beacon"]
    spots = band.spots(places[beacons])
    yield f'<path class="beacons" d="{_marks(spots, _TRIANGLE)}" {_BEACON}/>'
    yield f'<g font-size="{_NAME_SIZE}">'
    yield from _names(spots, [network.vertices[vertex].name[:8] for vertex in beacons])
    yield "</g>"


def _names(spots: Floats, names: list[str]) -> Iterator[str]:
    """A name is left out where it would cover another, or a beacon."""
    taken = np.hstack([spots - 3, spots + 3])
    for (x, y), name in zip(spots.tolist(), names, strict=True):
        half = 0.36 * _NAME_SIZE * len(name)
        for baseline in (y - 6, y + 4 + _NAME_SIZE):
            box = np.array([x - half, baseline - _NAME_SIZE, x + half, baseline + 1])
            if not ((taken[:, :2] < box[2:]) & (box[:2] < taken[:, 2:])).all(axis=1).any():
                taken = np.vstack([taken, box])
                yield text(x, baseline, name, "middle")
                break


def _legend(y: float, score: WindowScore, has_beacons: bool) -> Iterator[str]:
    keys = [] if score.is_listed else [("route flown", _DASH, _ROUTE), ("conflict", _CROSS, _CONFLICT)]
    keys += [("beacon", _TRIANGLE, _BEACON), ("edge that is cut", _DASH, _CUT)] * has_beacons
    x = _MARGIN
    for words, mark, style in keys:
        yield f'<path d="M{x + 10},{y:g}{mark}" {style}/>' + text(x + 24, y + 4, words)
        x += 44 + 6 * len(words)
    yield text(x, y + 4, "%: load" if score.excess is None else "%: entries against capacity")


def _lines(band: Band, ends: Floats) -> str:
    """Steps that several flights share are drawn once, and those that follow each other as one line."""
    steps = np.rint(2 * band.spots(ends.reshape(-1, 2))).reshape(-1, 4) / 2
    parts, pen = [], None
    for x, y, to_x, to_y in dict.fromkeys(map(tuple, steps.tolist())):
        parts.append(f"M{x:g},{y:g}" * (pen != (x, y)) + f"L{to_x:g},{to_y:g}")
        pen = to_x, to_y
    return "".join(parts)


def _marks(spots: Floats, mark: str) -> str:
    return "".join(f"M{x:.1f},{y:.1f}{mark}" for x, y in spots.tolist())
