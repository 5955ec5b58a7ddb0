"""Pieces of a block that lie detached among others. A sector is one piece, so a neighbour gets each."""

import warnings
from dataclasses import replace

import numpy as np
import shapely

from sectord.airspace.pieces import MAX_DETACHED_SHARE, Solid, describe_pieces, rank_pieces
from sectord.arrays import Bools, Floats, Ints
from sectord.errors import InputError, InputWarning
from sectord.formats.text import listing, quote
from sectord.graph.block_map import BlockMap, shared_walls
from sectord.workload.prisms import OUTSIDE


def in_one_piece_each(block_map: BlockMap, file: str) -> BlockMap:
    """Each block keeps its largest piece. One is refused whose others are much of the airspace."""
    names, block = block_map.names, block_map.block.copy()
    sizes = np.outer(shapely.area(block_map.faces), np.diff(block_map.levels))
    detached, waiting = _detached(block_map, file), []
    for number, pieces in detached.items():
        cells = [_cells_of(piece, block_map) & (block == number) for piece in pieces]
        if sizes[np.any(cells, axis=0)].sum() > MAX_DETACHED_SHARE * block_map.sizes.sum():
            raise _in_pieces(file, names[number], pieces)
        waiting += [(number, each) for each in cells]
        block[np.any(cells, axis=0)] = OUTSIDE
    if not waiting:
        return block_map
    walls, takers = shared_walls(block_map.faces), {number: set[str]() for number in detached}
    while waiting:
        left = []
        for number, cells in waiting:
            contact = _contact(cells, block, walls, block_map)
            contact[number] = 0
            if contact.any():
                block[cells] = contact.argmax()
                takers[number].add(names[contact.argmax()])
            else:  # It may lie among other such pieces.
                left.append((number, cells))
        if len(left) == len(waiting):
            raise _in_pieces(file, names[left[0][0]], detached[left[0][0]])
        waiting = left
    mended = replace(block_map, block=block)
    for number, pieces in _detached(mended, file).items():
        raise _in_pieces(file, names[number], pieces)
    for number, pieces in detached.items():
        warnings.warn(
            f"{file}: what is detached from block {quote(names[number])} is taken as part of "
            f"{listing(sorted(takers[number]))}: {describe_pieces(pieces)}",
            InputWarning,
            stacklevel=1,
        )
    return mended


def _detached(block_map: BlockMap, file: str) -> dict[int, list[Solid]]:
    pieces = dict(enumerate(map(rank_pieces, block_map.named().values())))
    for number in (number for number, own in pieces.items() if not own):
        raise InputError(f"{file}: block {quote(block_map.names[number])} is no more than a sliver")
    return {number: own[1:] for number, own in pieces.items() if own[1:]}


def _in_pieces(file: str, name: str, detached: list[Solid]) -> InputError:
    return InputError(
        f"{file}: block {quote(name)} is in {1 + len(detached)} pieces: nothing joins the largest to "
        f"{describe_pieces(detached)}; give each piece a name of its own"
    )


def _cells_of(piece: Solid, block_map: BlockMap) -> Bools:
    """By face and band."""
    spots, floors = shapely.point_on_surface(block_map.faces), block_map.levels[:-1]
    parts = (np.outer(v.polygon.intersects(spots), (floors >= v.lower) & (floors < v.upper)) for v in piece)
    return np.asarray(np.any(list(parts), axis=0))


def _contact(cells: Bools, block: Ints, walls: tuple[Ints, Ints, Floats], block_map: BlockMap) -> Floats:
    """How much each block borders on some cells. Walls count far more than floors, which keeps the levels."""
    one, other, length = walls
    wall, floor = np.outer(length, np.diff(block_map.levels)), shapely.area(block_map.faces)[:, None]
    contact = np.zeros(len(block_map))
    for own, beside, size in (
        (cells[one], block[other], wall),
        (cells[other], block[one], wall),
        (cells[:, 1:], block[:, :-1], floor),
        (cells[:, :-1], block[:, 1:], floor),
    ):
        touching = own & (beside != OUTSIDE)
        np.add.at(contact, beside[touching], np.broadcast_to(size, own.shape)[touching])
    return contact
