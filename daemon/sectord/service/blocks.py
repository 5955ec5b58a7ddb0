"""What the daemon has to know of a centre's blocks and catalogue, whose files can change between starts."""

from collections.abc import Sequence
from functools import lru_cache

from sectord.airspace.schedule import Sectors
from sectord.airspace.volumes import Airspace, Volume
from sectord.graph.centre import BlockedAirspace
from sectord.store.encoding import digest_of, encode_sectors

# Walls that were snapped or written to a file leave slivers.
_SLIVER_SHARE = 0.01


def digest_blocks(airspace: Airspace) -> str | None:
    if not isinstance(airspace, BlockedAirspace):
        return None
    catalogue = sorted((name, sorted(blocks)) for name, blocks in (airspace.catalogue or {}).items())
    return digest_of([encode_sectors(airspace.blocks.named()), catalogue])


def find_misfit(sectors: Sectors, airspace: Airspace) -> str | None:
    """Why the planner could not have drawn these sectors on the centre's blocks, if it could not."""
    if not isinstance(airspace, BlockedAirspace):
        return None
    for name, volumes in sectors.items():
        blocks = _blocks_in(tuple(volumes), airspace)
        if blocks is None:
            return f"{name} is not made of whole blocks"
        if airspace.catalogue is not None and blocks not in airspace.catalogue.values():
            return f"{name} is not in the catalogue"
    return None


@lru_cache(maxsize=1024)
def _blocks_in(sector: tuple[Volume, ...], airspace: BlockedAirspace) -> frozenset[int] | None:
    """None if it cuts through one."""
    shares = [_overlap(block, sector) / _overlap(block, block) for block in airspace.blocks.pieces]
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
