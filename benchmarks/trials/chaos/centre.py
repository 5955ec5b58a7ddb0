"""The trial's airspace: a box. With a centre's file, it has four blocks from west to east."""

import json
from pathlib import Path

import shapely

from sectord.airspace.features import write_feature
from sectord.airspace.schedule import Sectors
from sectord.airspace.volumes import Airspace, Volume

BLOCKS = "A", "B", "C", "D"
CONFIGURATIONS = {1: ("ABCD",), 2: ("AB", "CD"), 3: ("A", "B", "CD"), 4: BLOCKS}
"""By their number of sectors. A sector is named after its blocks."""


def strip(west: float, east: float) -> tuple[Volume, ...]:
    return (Volume(shapely.box(west, -1, east, 1), 200, 400),)


AIRSPACE, WRONG_AIRSPACE = Airspace("box", strip(0, 4)), Airspace("half", strip(0, 2))


def sectors_of(count: int) -> Sectors:
    return {name: strip(BLOCKS.index(name[0]), BLOCKS.index(name[-1]) + 1) for name in CONFIGURATIONS[count]}


def write_centre(folder: Path, positions: int) -> dict[str, Path]:
    """Returns the settings that name its files."""
    blocks, centre = folder / "blocks.geojson", folder / "centre.toml"
    features = [write_feature(volume, {"name": name}) for name, (volume,) in sectors_of(4).items()]
    blocks.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    sectors = sorted({name for own in CONFIGURATIONS.values() for name in own})
    lines = [
        "[rules]\ncount_minutes = 20\nmin_configuration_minutes = 20\nmin_sector_minutes = 30",
        f'[positions]\n"00:00" = {positions}',
        "[sectors]",
        *(f"{name} = {{ blocks = {json.dumps([*name])}, capacity = 36 }}" for name in sectors),
        "[configurations]",
        *(f"{count}A = {json.dumps(own)}" for count, own in CONFIGURATIONS.items()),
    ]
    centre.write_text("\n".join(lines))
    return {"graph__blocks": blocks, "graph__catalogue": centre}
