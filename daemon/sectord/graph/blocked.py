"""An airspace together with the blocks that its centre may combine."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from functools import cached_property, lru_cache

import numpy as np
import shapely

from sectord.airspace.block_names import find_block
from sectord.airspace.schedule import Configuration, Schedule, Sectors
from sectord.airspace.shapes import shape_id
from sectord.airspace.volumes import Airspace, Volume
from sectord.arrays import Floats
from sectord.errors import InputError
from sectord.formats.text import listing, quote
from sectord.graph.block_map import BlockMap
from sectord.graph.catalogue import Catalogue

# Walls that were snapped or written to a file leave slivers.
_SLIVER_SHARE = 0.01


@dataclass(frozen=True)
class BlockedAirspace(Airspace):
    blocks: BlockMap
    catalogue: Catalogue | None = None

    __hash__ = Airspace.__hash__

    @cached_property
    def block_places(self) -> Mapping[str, Floats]:
        return dict(zip(self.blocks.names, self.blocks.spots, strict=True))

    @property
    def licence(self) -> list[object]:
        blocks = [(name, shape_id(volumes)) for name, volumes in self.blocks.named().items()]
        catalogue = sorted((name, sorted(own)) for name, own in (self.catalogue or {}).items())
        return [blocks, catalogue, asdict(self.rules)]

    def volumes_named(self, sector: str | None, blocks: Sequence[str]) -> tuple[Volume, ...]:
        catalogue, names = self.catalogue or {}, self.blocks.names
        if sector is not None and sector not in catalogue:
            others = f"it has {listing(list(catalogue))}" if catalogue else "name `blocks` instead"
            raise InputError(f"the centre has no sector {quote(sector)}; {others}")
        found = set() if sector is None else set(catalogue[sector])
        for name in blocks:
            if (block := find_block(name, names)) is None:
                raise InputError(f"the centre has no block {quote(name)}; it has {listing(list(names))}")
            found.add(block)
        return _draw(self.blocks, frozenset(found))

    def sectors_named(self, names: Iterable[str]) -> Sectors:
        """Some of the catalogue's."""
        return {name: _draw(self.blocks, (self.catalogue or {})[name]) for name in sorted(names)}

    def declared(self, sectors: Sectors) -> list[str]:
        """Those of some sectors that the catalogue has, by that name and with those blocks."""
        catalogue = self.catalogue or {}
        return [
            n for n in sectors if n in catalogue and catalogue[n] == blocks_in(tuple(sectors[n]), self.blocks)
        ]

    def is_configuration(self, sectors: Sectors) -> bool:
        """Whether the centre may open these sectors together, given that they fill the airspace."""
        is_named = not self.rules.configurations or bool(self.rules.name_of(sectors))
        return is_named and len(self.declared(sectors)) == len(sectors)


def sectors_of(configuration: str, airspace: Airspace) -> Sectors:
    """Those of a configuration that the centre's file names."""
    if not (isinstance(airspace, BlockedAirspace) and airspace.rules.configurations):
        raise InputError("only a centre's file with [configurations] gives them names")
    if configuration not in (named := airspace.rules.configurations):
        raise InputError(
            f"the centre has no configuration {quote(configuration)}; it has {listing(list(named))}"
        )
    return airspace.sectors_named(named[configuration])


def block_names(airspace: Airspace, sector: tuple[Volume, ...]) -> tuple[str, ...]:
    """Empty unless the sector is made of the centre's blocks."""
    if not isinstance(airspace, BlockedAirspace):
        return ()
    return tuple(airspace.blocks.names[block] for block in sorted(blocks_in(sector, airspace.blocks) or ()))


def labelled(schedule: Schedule, airspace: Airspace) -> Schedule:
    """With each sector's blocks, each configuration's name, and the new shapes, where those exist."""
    if airspace.repertoire is not None:
        schedule = Schedule(tuple(map(airspace.repertoire.marked, schedule)))
    if not isinstance(airspace, BlockedAirspace):
        return schedule
    rules, approved = airspace.rules, set((airspace.catalogue or {}).values())

    def label(each: Configuration) -> Configuration:
        blocks = {name: own for name, v in each.sectors.items() if (own := block_names(airspace, tuple(v)))}
        if approved:
            new = (
                name
                for name, v in each.sectors.items()
                if blocks_in(tuple(v), airspace.blocks) not in approved
            )
            each = replace(each, new=frozenset(new))
        if not airspace.is_configuration(each.sectors):
            return replace(each, name="", blocks=blocks)
        is_right = set(rules.configurations.get(each.name, ())) == set(each.sectors)
        return replace(each, name=each.name if is_right else rules.name_of(each.sectors), blocks=blocks)

    return Schedule(tuple(map(label, schedule)))


def find_misfit(sectors: Sectors, airspace: Airspace) -> str | None:
    """Why the planner could not have drawn these sectors on the centre's blocks, if it could not."""
    if not isinstance(airspace, BlockedAirspace):
        return None
    for name, volumes in sectors.items():
        blocks = blocks_in(tuple(volumes), airspace.blocks)
        if blocks is None:
            return f"{name} is not made of whole blocks"
        if airspace.catalogue is not None and blocks not in airspace.catalogue.values():
            return f"{name} is not in the catalogue"
    if airspace.rules.sectors and not airspace.is_configuration(sectors):
        return "the centre has no such configuration"
    return None


@lru_cache(maxsize=1024)
def _draw(block_map: BlockMap, blocks: frozenset[int]) -> tuple[Volume, ...]:
    return block_map.volumes_of(blocks)


@lru_cache(maxsize=1024)
def blocks_in(sector: tuple[Volume, ...], block_map: BlockMap) -> frozenset[int] | None:
    """The blocks that a sector is made of. None if it cuts through one."""
    shares = (_overlaps(block_map, sector) / block_map.sizes).tolist()
    if any(_SLIVER_SHARE < share < 1 - _SLIVER_SHARE for share in shares):
        return None
    return frozenset(block for block, share in enumerate(shares) if share > _SLIVER_SHARE)


def _overlaps(block_map: BlockMap, sector: Sequence[Volume]) -> Floats:
    """How much of each block lies in a sector, in the units of its size."""
    shared = np.zeros(block_map.block.shape)
    for volume in sector:
        levels = np.diff(block_map.levels.clip(volume.lower, volume.upper))
        shared += np.outer(shapely.area(shapely.intersection(block_map.faces, volume.polygon)), levels)
    return block_map.summed(shared)
