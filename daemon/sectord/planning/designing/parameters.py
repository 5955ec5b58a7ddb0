"""The numbers that steer the search for a design."""

from typing import NamedTuple

from sectord.planning.parameters import Annealing, Moves, Ramp

SCALES = 0.94, 1.0, 1.05
"""Of each window's traffic, in the cases."""
PRESSURES = 0.2, 0.8, 0.15
"""On overloads at each scale, for each unit of a sector-hour's price. The least overload is dearer than a
split, and one of the traffic as it was given is worth a sector more in the design."""
HEADROOM = 1.04
"""No case is busier than so many times the busiest window."""
THRIFT = 2.5
"""Sector-hours cost so many times their price. Rare peaks would otherwise take most of a design's sectors."""
TANGLE = 1.0
"""Of an opening's price, for each sector that a change opens or closes beyond those of one split or merge."""
GAP, FLAW = 6.0, 4.0
"""In sector-hours a day: a number of sectors that has no configuration, and a flaw in the geometry."""

BACKBONE = Annealing(
    moves=2000,
    hot=Ramp(60, 60),
    cold=3.0,
    pressure=Ramp(0.05, 0.2),
    shares=Moves(shifts=0.6, recuts=0.4, transfers=0.0),
)
BACKBONE_WINDOWS, BACKBONE_TRIES = 8, 8
"""Each try is on one window. The one that suits all windows best is then annealed for all."""


class Stage(NamedTuple):
    drafts: int
    """The best so many go on to it."""
    moves: int
    """Of each."""
    heat: Ramp
    """In sector-hours a day."""


STAGES = (
    Stage(drafts=16, moves=700, heat=Ramp(0.7, 0.3)),
    Stage(drafts=4, moves=4_000, heat=Ramp(1.2, 0.3)),
    Stage(drafts=2, moves=24_000, heat=Ramp(1.3, 0.08)),
)
RESIZING = Stage(drafts=1, moves=2_500, heat=Ramp(0.5, 0.08))
MENDING = Stage(drafts=2, moves=2_000, heat=Ramp(0.5, 0.08))
"""With polygons for every draft, where they show the best one to have more narrow sectors than it seemed."""
OTHER_SIZES = 0.6, 0.8, 1.25
"""Of the designs that show what more or fewer sectors would buy."""
EFFORT_ON_BLOCKS = 0.35
"""A centre's blocks leave far fewer designs to try."""
USUAL_FILL = 4.5
"""The stages are for an airspace whose undivided work would fill so many sectors in its busiest window."""
