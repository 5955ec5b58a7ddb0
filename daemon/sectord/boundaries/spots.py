"""Spots: samples of where the work is, from which cuts are drawn at random."""

import math
import random

import numpy as np

from sectord.arrays import Bools, Ints, Record, Records, bit, compiled, compiled_in_place, record_type
from sectord.graph.cells.ground import Ground
from sectord.graph.cells.tracks import Tracks
from sectord.graph.cells.tree import LEVEL, WALL, Tree, leaf_at
from sectord.graph.ranks import Terms

SPOT = record_type("band next_band", "x y next_x next_y work")
"""A place with some seconds of work, and where its aircraft is a step later."""

_STEP_SECONDS = 120.0
_ENOUGH = 100


def sample_spots(tracks: Tracks, ground: Ground, terms: Terms) -> Records:
    conflicts = tracks.conflicts[tracks.conflicts["junction"] == 0]
    spots = np.concatenate([_along_tracks(tracks, terms), _standing(conflicts, terms.conflict)])
    if len(spots) < _ENOUGH:
        # In a quiet window, room has to stand in for work.
        places = dict(zip(("x", "y", "band"), ground.inner_points(), strict=True))
        spots = np.concatenate([spots, _standing(places, 0.01)])
    return spots.astype(SPOT)


def _standing(places: Records, work: float) -> Records:
    spots = np.zeros(len(places["x"]), SPOT)
    for field in ("x", "y", "band"):
        spots[field] = spots[f"next_{field}"] = places[field]
    spots["work"] = work
    return spots


@compiled
def _along_tracks(tracks: Tracks, terms: Terms) -> Records:
    spots = np.zeros(len(tracks.tracks) * int((tracks.end - tracks.start) / _STEP_SECONDS + 2), SPOT)
    count = 0
    for track in tracks.tracks:
        enter, leave = tracks.legs[track.first].t0, tracks.legs[track.last - 1].t1
        begin, end = max(enter, tracks.start), min(leave, tracks.end)
        steps = math.ceil((end - begin) / _STEP_SECONDS)
        transits = int(enter >= tracks.start) + int(leave <= tracks.end)
        at = track.first
        for step in range(steps):
            time = begin + (end - begin) * (step + 0.5) / steps
            while tracks.legs[at].t1 < time:
                at += 1
            leg, spot = tracks.legs[at], spots[count]
            share = (time - leg.t0) / (leg.t1 - leg.t0)
            spot.x = spot.next_x = leg.x0 + share * (leg.x1 - leg.x0)
            spot.y = spot.next_y = leg.y0 + share * (leg.y1 - leg.y0)
            spot.band = spot.next_band = leg.band
            spot.work = (terms.monitoring * (end - begin) + terms.coordination * transits) / steps
            if step:
                earlier = spots[count - 1]
                earlier.next_x, earlier.next_y, earlier.next_band = spot.x, spot.y, spot.band
            count += 1
    return spots[:count]


@compiled
def spots_within(tree: Tree, sectors: Ints, spots: Records) -> Records:
    """The spots in some sectors; or, so that there is always one to draw from, all if those have none."""
    chosen, count, mask = spots.copy(), 0, 0
    for sector in sectors:
        mask |= bit(sector)
    for spot in spots:
        if tree[leaf_at(tree, spot.x, spot.y, spot.band)].mask & mask:
            chosen[count] = spot
            count += 1
    return chosen[:count] if count else spots


@compiled_in_place
def aim_wall(wall: Record, x: float, y: float, angle: float) -> None:
    """Make a cut the wall through a point whose high side lies in a direction."""
    wall.kind, wall.nx, wall.ny = WALL, math.cos(angle), math.sin(angle)
    wall.offset = wall.nx * x + wall.ny * y


@compiled_in_place
def draw_cut(cut: Record, spot: Record, cuttable: Bools) -> None:
    """Make a cut a random one near a spot: between levels, along its flight, or in any direction."""
    choice, band = random.random(), spot.band + random.randrange(2)
    if choice < 0.3 and cuttable[band]:
        cut.kind, cut.band = LEVEL, band
    elif choice < 0.6 and spot.next_x != spot.x:
        heading = math.atan2(spot.next_y - spot.y, spot.next_x - spot.x)
        aim_wall(cut, spot.x, spot.y, heading + math.pi * (random.randrange(2) + 0.5))
        cut.offset += random.uniform(1.0, 8.0)
    else:
        aim_wall(cut, spot.x, spot.y, random.uniform(0.0, 2 * math.pi))


@compiled_in_place
def any_of(spots: Records) -> Record:
    return spots[int(random.random() * len(spots))]
