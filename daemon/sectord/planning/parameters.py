"""The numbers that steer the search. Users turn only its effort, its seed and the weights."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from sectord.planning.statistics import StepKind
from sectord.settings import Settings


class Ramp(NamedTuple):
    first: float
    last: float


class Moves(NamedTuple):
    """The shares of annealing's moves. The rest copy shapes from other windows."""

    shifts: float
    recuts: float
    transfers: float


_USUAL = Moves(shifts=0.45, recuts=0.28, transfers=0.17)
_BOLD = Moves(shifts=0.35, recuts=0.48, transfers=0.05)
"""Where a run begins from one sector, its first walls matter most."""


@dataclass(frozen=True, kw_only=True)
class Annealing:
    """Temperatures are in handoffs at the default weights, and are scaled with the price of a sector."""

    moves: int
    """For each sector and window of the piece."""
    most_moves: int = 30_000
    """In all."""
    hot: Ramp
    """The first temperature, from the beginning of the search to its end."""
    cold: float
    pressure: Ramp
    """On misses, from the first move to the last."""
    shares: Moves = _USUAL
    afresh: float = 0.0
    """How often it begins from one sector."""
    closing: float = 0.0
    """How often it must close a sector wherever the others might carry the load."""
    thrift: float = 1.0
    """Sectors cost so many times their price. Closing one is harder to come by than opening one."""

    def __post_init__(self) -> None:
        if min(*self.hot, self.cold, *self.pressure) <= 0 or sum(self.shares) > 1:
            raise ValueError("temperatures and pressures must be positive, and shares add up to at most 1")


@dataclass(frozen=True, kw_only=True)
class PieceSize:
    fewest_sectors: int
    most_sectors: int
    shortest_hours: float
    longest_hours: float


@dataclass(frozen=True, kw_only=True)
class TwoPhases:
    """Of `--method rkl` and `rkl-cp`."""

    starts: int = 20
    """Of RKL, for each window and number of sectors."""
    patience: int = 20
    """A pass of RKL ends so many moves after its best."""
    drawn: int = 2
    """So many of the best partitions are drawn, since a graph does not tell which sectors will be narrow."""
    passes: int = 3
    """Of the CP loop through the day. A window can gain again once its neighbours have changed."""
    rounds_per_sector: int = 4
    blocks_freed: int = 70
    cp_effort: float = 0.03
    """Of one round, in CP-SAT's deterministic seconds."""


@dataclass(frozen=True, kw_only=True)
class Parameters:
    steps_per_sector_hour: float = 0.95
    """Of annealing. The steps on a graph are quick, and it has `graph_steps` times as many."""
    graph_steps: float = 1.5
    steps_with_repertoire: float = 0.3
    """The share of them that it takes there. Few new shapes pay, and a short search finds those."""
    fewest_rounds: int = 4
    most_choices: int = 8
    """With more rounds than this, several of them come between two choices, which are slow on a long day."""
    mending_rounds: int = 3
    """After the others, and only while some window misses a rank."""
    round_on_cells: tuple[StepKind, ...] = (StepKind.POLISHING, *[StepKind.REDRAWING] * 3) * 2
    """The steps that are under way at once, longest first; several times over in a large airspace."""
    round_on_graph: tuple[StepKind, ...] = (StepKind.CP_LOOP, *[StepKind.RKL] * 6) * 2
    sectors_per_round: int = 10
    sectors_per_region: int = 7
    enclosed: float = 0.7
    """How often a piece is to fill the same space in all its windows, so that they can share every shape."""

    first_plan: Annealing = Annealing(
        moves=800,
        most_moves=50_000,
        hot=Ramp(25, 25),
        cold=1.0,
        pressure=Ramp(0.05, 30),
        shares=_BOLD,
        thrift=1.6,
    )
    first_plans: int = 6
    """For new windows. They differ by more than later steps make up for, so the best of a few is taken."""
    most_first_plans: int = 18
    """A period of several days gives each window fewer moves, and has more tries for it."""
    regions: Annealing = Annealing(
        moves=600,
        hot=Ramp(30, 30),
        cold=2.0,
        pressure=Ramp(0.1, 0.3),
        shares=Moves(shifts=0.6, recuts=0.4, transfers=0.0),
    )
    regions_drawn: int = 36
    """In all tries together, of which the best is taken. They differ much, and their walls seldom move."""

    redrawing: Annealing = Annealing(
        moves=1100, hot=Ramp(20, 15), cold=1.2, pressure=Ramp(0.02, 10), shares=_BOLD, afresh=0.9, closing=0.1
    )
    redrawn: PieceSize = PieceSize(fewest_sectors=4, most_sectors=6, shortest_hours=2.5, longest_hours=6)
    polishing: Annealing = Annealing(moves=500, hot=Ramp(8, 2), cold=0.5, pressure=Ramp(0.05, 10))
    polished: PieceSize = PieceSize(fewest_sectors=5, most_sectors=10, shortest_hours=6, longest_hours=24)

    combined: PieceSize = PieceSize(fewest_sectors=8, most_sectors=8, shortest_hours=2, longest_hours=6)
    combinations: int = 150
    """The most candidates of a step of the CP loop."""
    combining_effort: float = 0.05
    choice_effort: float = 1.0
    """Both in CP-SAT's deterministic seconds."""
    configurations_kept: int = 8
    """For each window. Their shapes are the candidates that drawing adds."""

    two_phases: TwoPhases = TwoPhases()

    shapes_per_saving: float = 3.0
    """With a repertoire, it draws to save sectors only where that could pay for so many new shapes."""
    verified_from: float = 0.7
    """From this share of the search on, the true geometry checks each day of certain traffic."""
    first_change_weight: float = 1.0
    """The share of its price that moved traffic has at first. It has all of it from `verified_from` on."""


LASTING = Parameters()
FLUID = Parameters(
    steps_per_sector_hour=4.8,
    graph_steps=1.4,
    first_plan=replace(LASTING.first_plan, thrift=1.0),
    round_on_cells=(StepKind.POLISHING, *[StepKind.REDRAWING] * 7),
    redrawing=Annealing(
        moves=2400, hot=Ramp(8, 5), cold=1.0, pressure=Ramp(0.05, 8), afresh=0.5, closing=0.4
    ),
    redrawn=PieceSize(fewest_sectors=4, most_sectors=7, shortest_hours=1, longest_hours=1.2),
    polishing=Annealing(moves=700, hot=Ramp(5, 1.5), cold=0.3, pressure=Ramp(0.1, 15)),
    polished=replace(LASTING.polished, shortest_hours=2, longest_hours=5),
    combined=replace(LASTING.combined, shortest_hours=1, longest_hours=3),
    combinations=60,
    first_change_weight=0.03,
)
"""With no price on shapes, runs are short, and windows first find the walls that suit their own traffic."""


def parameters_for(settings: Settings) -> Parameters:
    return FLUID if settings.planner.fluid else LASTING
