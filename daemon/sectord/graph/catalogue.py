"""The groupings of blocks that a centre has approved, as lines of TOML: `NORTH = ["A", "B"]`."""

from collections.abc import Mapping
from pathlib import Path

import networkx as nx

from sectord.errors import InputError
from sectord.formats.text import quote
from sectord.graph.block_map import BlockMap
from sectord.settings.load import parse_toml

Catalogue = Mapping[str, frozenset[int]]
"""The blocks of each grouping, by its name."""


def read_catalogue(path: Path, block_map: BlockMap) -> Catalogue:
    touching = nx.empty_graph(len(block_map))
    touching.add_edges_from(block_map.edges.tolist())
    names: dict[frozenset[int], str] = {}
    for name, members in parse_toml(path).items():
        where = f"{path}: grouping {quote(name)}"
        if not name.strip() or name != name.strip():
            raise InputError(f"{where} needs a name with no space around it")
        blocks = _blocks_of(members, block_map, where)
        if not nx.is_connected(touching.subgraph(blocks)):
            raise InputError(f"{where} is not in one piece")
        if names.setdefault(blocks, name) != name:
            raise InputError(f"{where} has the same blocks as {quote(names[blocks])}")
    for block, name in enumerate(block_map.names):
        if not any(block in blocks for blocks in names):
            raise InputError(f"{path}: block {quote(name)} is in no grouping")
    if not _can_cover(list(names), len(block_map)):
        raise InputError(f"{path}: no choice of groupings holds every block once")
    return {name: blocks for blocks, name in names.items()}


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


def _blocks_of(members: object, block_map: BlockMap, where: str) -> frozenset[int]:
    if not isinstance(members, list) or not members or not all(isinstance(each, str) for each in members):
        raise InputError(f'{where} must be a list of block names, as in NORTH = ["A", "B"]')
    for member in members:
        if member not in block_map.names:
            raise InputError(
                f"{where} names the block {quote(member)}, which the file of blocks does not have"
            )
    return frozenset(map(block_map.names.index, members))
