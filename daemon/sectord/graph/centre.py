"""An airspace together with the blocks that its centre may combine."""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

from sectord.airspace.read import read_airspace, read_blocks
from sectord.airspace.schedule import Configuration, Schedule, Sectors
from sectord.airspace.terms import CentreTerms
from sectord.airspace.volumes import Airspace, Volume
from sectord.arrays import Floats
from sectord.errors import InputError
from sectord.formats.text import listing, quote
from sectord.graph.block_map import BlockMap
from sectord.graph.catalogue import Catalogue, read_catalogue
from sectord.graph.centre_file import is_centre_file, read_centre_file
from sectord.graph.slivers import fit_blocks
from sectord.settings import Settings

# Walls that were snapped or written to a file leave slivers.
_SLIVER_SHARE = 0.01


@dataclass(frozen=True)
class BlockedAirspace(Airspace):
    blocks: BlockMap
    catalogue: Catalogue | None = field(default=None, hash=False)
    terms: CentreTerms | None = field(default=None, hash=False)
    """Where the catalogue is a centre's file."""

    @cached_property
    def block_places(self) -> Mapping[str, Floats]:
        return dict(zip(self.blocks.names, self.blocks.spots, strict=True))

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
        terms = self.terms
        is_named = terms is None or not terms.configurations or bool(terms.name_of(sectors))
        return is_named and len(self.declared(sectors)) == len(sectors)


def terms_of(airspace: Airspace) -> CentreTerms | None:
    return airspace.terms if isinstance(airspace, BlockedAirspace) else None


def sectors_of(configuration: str, airspace: Airspace) -> Sectors:
    """Those of a configuration that the centre's file names."""
    if not (isinstance(airspace, BlockedAirspace) and airspace.terms and airspace.terms.configurations):
        raise InputError("only a centre's file with [configurations] gives them names")
    if configuration not in (named := airspace.terms.configurations):
        raise InputError(
            f"the centre has no configuration {quote(configuration)}; it has {listing(list(named))}"
        )
    return airspace.sectors_named(named[configuration])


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
    if graph.catalogue is not None and is_centre_file(graph.catalogue):
        terms = read_centre_file(graph.catalogue, block_map)
        sectors = {name: frozenset(sector.blocks) for name, sector in terms.sectors.items()}
        return BlockedAirspace(terms.name or airspace.name, airspace.volumes, block_map, sectors, terms)
    catalogue = None if graph.catalogue is None else read_catalogue(graph.catalogue, block_map)
    return BlockedAirspace(airspace.name, airspace.volumes, block_map, catalogue)


def block_names(airspace: Airspace, sector: tuple[Volume, ...]) -> tuple[str, ...]:
    """Empty unless the sector is made of the centre's blocks."""
    if not isinstance(airspace, BlockedAirspace):
        return ()
    return tuple(airspace.blocks.names[block] for block in sorted(blocks_in(sector, airspace.blocks) or ()))


def labelled(schedule: Schedule, airspace: Airspace) -> Schedule:
    """With the blocks of each sector and the name of each configuration, where those exist."""
    if not isinstance(airspace, BlockedAirspace):
        return schedule

    def label(each: Configuration) -> Configuration:
        blocks = {name: own for name, v in each.sectors.items() if (own := block_names(airspace, tuple(v)))}
        terms = airspace.terms
        if terms is None or not airspace.is_configuration(each.sectors):
            return replace(each, name="", blocks=blocks)
        is_right = set(terms.configurations.get(each.name, ())) == set(each.sectors)
        return replace(each, name=each.name if is_right else terms.name_of(each.sectors), blocks=blocks)

    return Schedule(tuple(map(label, schedule)))


@lru_cache(maxsize=1024)
def _draw(block_map: BlockMap, blocks: frozenset[int]) -> tuple[Volume, ...]:
    return block_map.volumes_of(blocks)


@lru_cache(maxsize=1024)
def blocks_in(sector: tuple[Volume, ...], block_map: BlockMap) -> frozenset[int] | None:
    """The blocks that a sector is made of. None if it cuts through one."""
    shares = [_overlap(block, sector) / _overlap(block, block) for block in block_map.pieces]
    if any(_SLIVER_SHARE < share < 1 - _SLIVER_SHARE for share in shares):
        return None
    return frozenset(block for block, share in enumerate(shares) if share > _SLIVER_SHARE)


def _overlap(some: Sequence[Volume], others: Sequence[Volume]) -> float:
    return sum(
        levels * float(a.polygon.intersection(b.polygon).area)
        for a in some
        for b in others
        if (levels := min(a.upper, b.upper) - max(a.lower, b.lower)) > 0
    )
