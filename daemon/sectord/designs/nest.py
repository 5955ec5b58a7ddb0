"""A design in the files of NEST, EUROCONTROL's planning tool."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

import shapely

from sectord.airspace.meridian import cut
from sectord.airspace.schedule import Sectors
from sectord.airspace.volumes import Volume

Lists = Mapping[str, Sequence[str]]
_Line = Sequence[object]


def nest_files(code: str, blocks: Sectors, sectors: Lists, configurations: Lists) -> dict[str, str]:
    """The text of each, by its ending. A sector that has the name of its one block is an elementary one."""
    outlines: dict[bytes, str] = {}
    points, volumes = list[_Line](), list[_Line]()
    for name, own in blocks.items():
        parts = [(polygon, volume) for volume in own for polygon in _outlines_of(volume)]
        volumes.append(("S", name, "_", len(parts), "_", "ES"))
        for polygon, volume in parts:
            if (key := polygon.normalize().wkb) not in outlines:
                outlines[key] = f"{len(outlines) + 1:03}{code[:2]}"
                points.append(("A", outlines[key], len(polygon.exterior.coords)))
                points += [("P", f"{north:.10f}", f"{east:.10f}") for east, north in polygon.exterior.coords]
            volumes.append(("A", outlines[key], "+", f"{volume.lower:g}", f"{volume.upper:g}"))
    groups = [
        (code, "CLUS", [*blocks]),
        *((name, "CS", own) for name, own in sectors.items() if name not in blocks),
    ]
    members = (
        line
        for name, kind, own in groups
        for line in (("A", name, "_", kind, len(own)), *(("S", block, "ES") for block in own))
    )
    return {
        ".gar": _text([(len(outlines),), *points]),
        ".gsl": _text([(len(blocks),), *volumes]),
        ".spc": _text([(len(groups),), *members]),
        ".cfg": _text((code, name, sector) for name, own in configurations.items() for sector in own),
    }


def _outlines_of(volume: Volume) -> Iterator[shapely.Polygon]:
    """An outline has no hole, and does not cross the 180th meridian. So a polygon is cut at either."""
    pending = cut(volume.polygon)
    while pending:
        if not (polygon := pending.pop()).interiors:
            yield polygon
            continue
        through, (west, south, east, north) = polygon.interiors[0].centroid.x, polygon.bounds
        sides = shapely.intersection(polygon, shapely.box([west, through], south, [through, east], north))
        pending += [part for part in shapely.get_parts(sides) if part.area > 0]


def _text(lines: Iterable[_Line]) -> str:
    """The format has no way to quote a semicolon."""
    return "".join(";".join(str(cell).replace(";", ",") for cell in line) + "\n" for line in lines)
