"""The numbers that steer the search. Users turn only its effort, its seed and the weights."""

from dataclasses import dataclass, replace
from enum import StrEnum

from sectord.settings import Settings


class Kind(StrEnum):
    """The kinds of step, by the names that the statistics give them."""

    FIRST_PLAN = "first plan"
    REDRAWING = "redrawing"
    POLISHING = "polishing"
    RKL = "RKL"
    CP_LOOP = "CP loop"
    CHOICE = "choice"


@dataclass(frozen=True)
class Annealing:
    """Temperatures are in handoffs at the default weights, and are scaled with the price of a sector."""

    sectors: tuple[int, int]
    """The fewest and the most in a window of the piece."""
    hours: tuple[float, float]
    """The shortest and the longest run."""
    moves: int
    """For each sector and window of the piece."""
    hot: tuple[float, float]
    """The first temperature, as the search begins and as it ends."""
    cold: float
    pressure: tuple[float, float]
    """On misses, at the first move and at the last."""
    afresh: float = 0.0
    """How often it begins from one sector."""
    closing: float = 0.0
    """How often it must close a sector wherever the others might carry the load."""
    thrift: float = 1.0
    """Sectors cost so many times their price. Closing one is harder to come by than opening one."""
    shifts: float = 0.45
    recuts: float = 0.28
    transfers: float = 0.17
    """Shares of the moves. The rest copy shapes from other windows."""


_BOLD = {"shifts": 0.35, "recuts": 0.48, "transfers": 0.05}
"""Where a run begins from one sector, its first walls matter most."""


@dataclass(frozen=True)
class Parameters:
    steps_per_sector_hour: float = 1.8
    fewest_rounds: int = 6
    round: tuple[Kind, ...] = (Kind.POLISHING, *[Kind.REDRAWING] * 3, Kind.CP_LOOP, *[Kind.RKL] * 2)
    """The steps that are under way at once, longest first; several times over in a large airspace."""
    sectors_per_round: int = 10
    sectors_per_region: int = 7
    enclosed: float = 0.7
    """How often a piece is to fill the same space in all its windows, so that they can share every shape."""
    without: frozenset[Kind] = frozenset()
    """Redrawing takes the place of these."""
    first_plan: Annealing = Annealing((0, 0), (0, 0), 800, (25, 25), 1.0, (0.05, 30), thrift=1.6, **_BOLD)
    first_plans: int = 6
    """For new windows. They differ by more than later steps make up for, so the best of a few is taken."""
    regions: Annealing = Annealing((0, 0), (0, 0), 600, (30, 30), 2.0, (0.1, 0.3), shifts=0.6, recuts=0.4)
    regions_drawn: int = 36
    """In all tries together, of which the best is taken. They differ much, and their walls seldom move."""
    most_first_moves: int = 50_000
    redrawing: Annealing = Annealing(
        (4, 6), (2.5, 6), 1100, (20, 15), 1.2, (0.02, 10), afresh=0.9, closing=0.1, **_BOLD
    )
    polishing: Annealing = Annealing((5, 10), (6, 24), 500, (8, 2), 0.5, (0.05, 10))
    after_rkl: Annealing = Annealing(
        (0, 0), (0, 0), 150, (2, 2), 0.5, (0.5, 20), shifts=0.9, recuts=0.0, transfers=0.0
    )
    rkl_graphs: int = 6
    """How many block graphs or starts one step of RKL tries."""
    cp_hours: tuple[float, float] = (2, 6)
    cp_sectors: int = 8
    cp_columns: int = 150
    cp_effort: float = 0.05
    choice_effort: float = 0.3
    """In CP-SAT's deterministic seconds."""
    rounds_per_choice: int = 3
    options_kept: int = 8
    """For each window."""
    verified_from: float = 0.7
    """From this share of the search on, the true geometry checks each day of certain traffic."""
    first_change_weight: float = 1.0
    """The share of its price that moved traffic has at first. It has all of it from `verified_from` on."""


LASTING = Parameters()
FLUID = Parameters(
    steps_per_sector_hour=7.0,
    first_plan=replace(LASTING.first_plan, thrift=1.0),
    round=(Kind.POLISHING, *[Kind.REDRAWING] * 5, Kind.RKL, Kind.CP_LOOP),
    redrawing=Annealing((4, 7), (1, 1.2), 2400, (8, 5), 1.0, (0.05, 8), afresh=0.5, closing=0.4),
    polishing=Annealing((5, 10), (2, 5), 700, (5, 1.5), 0.3, (0.1, 15)),
    cp_hours=(1, 3),
    cp_columns=60,
    first_change_weight=0.03,
)
"""With no price on shapes, runs are short, and windows first find the walls that suit their own traffic."""


def parameters_for(settings: Settings) -> Parameters:
    return FLUID if settings.planner.fluid else LASTING
