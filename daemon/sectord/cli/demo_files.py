"""The demo's day as files, for the tutorial."""

import json
from pathlib import Path

import shapely

from sectord.airspace.features import write_feature
from sectord.airspace.read import airspace_to_geojson
from sectord.airspace.volumes import Airspace, Volume
from sectord.cli.outputs import make_output_folder
from sectord.errors import InputError
from sectord.files import write_atomically
from sectord.forecast.demo import demo_airspace, demo_traffic
from sectord.graph.blocked import BlockedAirspace
from sectord.graph.crossings import entry_list_of
from sectord.graph.slivers import fit_blocks
from sectord.settings import Settings
from sectord.traffic.write import entry_list_to_csv, traffic_to_csv
from sectord.windows import parse_time

_MIDNIGHT = parse_time("2025-06-02T00:00:00Z")
_MERIDIAN, _MIDDLE, _TOP = -21.5, 335, 365
_CENTRE = """\
name = "MERIDIA"

# The blocks are those of blocks.geojson. A capacity is in entries per hour.
[sectors]
ALL    = { blocks = ["WEST", "EAST", "MIDDLE", "TOP"], capacity = 42 }
LOWER  = { blocks = ["WEST", "EAST"], capacity = 36, occupancy = 15 }
UPPER  = { blocks = ["MIDDLE", "TOP"], capacity = 42, occupancy = 18 }
WEST   = { blocks = ["WEST"], capacity = 36 }
EAST   = { blocks = ["EAST"], capacity = 36 }
MIDDLE = { blocks = ["MIDDLE"], capacity = 39 }
TOP    = { blocks = ["TOP"], capacity = 39 }

[configurations]
1A = ["ALL"]
2A = ["LOWER", "UPPER"]
3A = ["LOWER", "MIDDLE", "TOP"]
3B = ["WEST", "EAST", "UPPER"]
4A = ["WEST", "EAST", "MIDDLE", "TOP"]

# How many sectors can be staffed, from each time of day in UTC.
[positions]
"05:00" = 4
"14:00" = 2
"17:00" = 4
"22:00" = 1

[rules]
count_minutes = 20
min_configuration_minutes = 30
min_sector_minutes = 60
"""


def write_demo_files(folder: Path) -> list[Path]:
    """A file that someone has changed is not written over."""
    airspace, traffic = demo_airspace(), demo_traffic(_MIDNIGHT)
    blocks = _blocks(airspace)
    block_map = fit_blocks(blocks, airspace, Settings().graph.sliver_metres, "the demo's blocks")
    features = [write_feature(volume, {"name": name}) for name, own in blocks.items() for volume in own]
    blocked = BlockedAirspace(airspace.name, airspace.volumes, block_map)
    texts = {
        "traffic.csv": traffic_to_csv(traffic),
        "airspace.geojson": json.dumps(airspace_to_geojson(airspace)) + "\n",
        "blocks.geojson": json.dumps({"type": "FeatureCollection", "features": features}) + "\n",
        "centre.toml": _CENTRE,
        "entries.csv": entry_list_to_csv(entry_list_of(traffic, blocked)),
    }
    make_output_folder(folder, texts, [], "--write")
    for name, text in texts.items():
        if (folder / name).is_file() and (folder / name).read_bytes() != text.encode():
            raise InputError(f"{folder / name}: is there already, and differs: choose another folder")
    for name, text in texts.items():
        write_atomically(folder / name, text)
    return [folder / name for name in texts]


def _blocks(airspace: Airspace) -> dict[str, tuple[Volume, ...]]:
    (whole,) = airspace.volumes
    west = shapely.box(-180, -90, _MERIDIAN, 90)
    return {
        "WEST": (Volume(whole.polygon.intersection(west), whole.lower, _MIDDLE),),
        "EAST": (Volume(whole.polygon.difference(west), whole.lower, _MIDDLE),),
        "MIDDLE": (Volume(whole.polygon, _MIDDLE, _TOP),),
        "TOP": (Volume(whole.polygon, _TOP, whole.upper),),
    }
