"""The groupings of blocks that a centre has approved, as lines of TOML: `NORTH = ["A", "B"]`."""

from collections.abc import Mapping
from pathlib import Path

from sectord.airspace.block_names import find_block
from sectord.errors import InputError
from sectord.formats.text import quote
from sectord.graph.block_map import BlockMap
from sectord.settings.documents import with_dotted_names
from sectord.settings.load import parse_toml

Catalogue = Mapping[str, frozenset[int]]
"""The blocks of each grouping, by its name."""


def read_catalogue(path: Path, block_map: BlockMap) -> Catalogue:
    names: dict[frozenset[int], str] = {}
    for name, members in with_dotted_names(parse_toml(path)).items():
        where = f"{path}: grouping {quote(name)}"
        blocks = read_grouping(name, members, block_map, where)
        if names.setdefault(blocks, name) != name:
            raise InputError(f"{where} has the same blocks as {quote(names[blocks])}")
    check_cover(list(names), block_map, str(path), "grouping")
    return {name: blocks for blocks, name in names.items()}


def read_grouping(name: str, members: object, block_map: BlockMap, where: str) -> frozenset[int]:
    """Some blocks that make one piece. `where` begins a message."""
    check_name(name, where)
    if not isinstance(members, list | tuple) or not members or not all(isinstance(m, str) for m in members):
        raise InputError(f'{where} must be a list of block names, as in NORTH = ["A", "B"]')
    blocks = set()
    for member in members:
        if (block := find_block(member, block_map.names)) is None:
            raise InputError(
                f"{where} names the block {quote(member)}, which the file of blocks does not have"
            )
        blocks.add(block)
    import networkx as nx  # takes a quarter of a second, which a plan without a catalogue is spared

    touching = nx.empty_graph(len(block_map))
    touching.add_edges_from(block_map.edges.tolist())
    if not nx.is_connected(touching.subgraph(blocks)):
        raise InputError(f"{where} is not in one piece")
    return frozenset(blocks)


def check_name(name: str, where: str) -> None:
    if not name.strip() or name != name.strip():
        raise InputError(f"{where} needs a name with no space around it")


def check_cover(groupings: list[frozenset[int]], block_map: BlockMap, file: str, noun: str) -> None:
    for block, name in enumerate(block_map.names):
        if not any(block in blocks for blocks in groupings):
            raise InputError(f"{file}: block {quote(name)} is in no {noun}")
    if not _can_cover(groupings, len(block_map)):
        raise InputError(f"{file}: no choice of {noun}s holds every block once")


def _can_cover(groupings: list[frozenset[int]], blocks: int) -> bool:
    pending = [frozenset(range(blocks))]
    seen = set(pending)
    while pending and pending[-1]:
        left = pending.pop()
        first = min(left)
        rests = {left - each for each in groupings if first in each and each <= left} - seen
        pending += sorted(rests, key=len, reverse=True)
        seen |= rests
    return bool(pending)
