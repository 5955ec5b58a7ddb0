"""An airspace together with the blocks that its centre may combine."""

import os
from dataclasses import dataclass, field

from sectord.airspace.read import read_airspace, read_blocks
from sectord.airspace.volumes import Airspace
from sectord.graph.block_map import BlockMap
from sectord.graph.catalogue import Catalogue, read_catalogue
from sectord.graph.slivers import fit_blocks
from sectord.settings import Settings


@dataclass(frozen=True)
class BlockedAirspace(Airspace):
    blocks: BlockMap
    catalogue: Catalogue | None = field(default=None, hash=False)


def load_airspace(path: str | os.PathLike[str], settings: Settings) -> Airspace:
    """Read an airspace, and the blocks and the catalogue that the settings name."""
    return with_blocks(read_airspace(path, settings.input), settings)


def with_blocks(airspace: Airspace, settings: Settings) -> Airspace:
    """The airspace with the blocks and the catalogue that the settings name, if they name any."""
    graph = settings.graph
    if graph.blocks is None:
        return airspace
    blocks = read_blocks(graph.blocks, settings.input, airspace)
    block_map = fit_blocks(blocks, airspace, graph.sliver_metres, str(graph.blocks))
    catalogue = None if graph.catalogue is None else read_catalogue(graph.catalogue, block_map)
    return BlockedAirspace(airspace.name, airspace.volumes, block_map, catalogue)
