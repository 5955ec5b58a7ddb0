"""The phases of the planner, named so that a benchmark can leave each one out."""

from enum import StrEnum


class Phase(StrEnum):
    WARM_START = "warm start"
    LOOK_AHEAD = "look-ahead"
    RKL = "RKL"
    CP_LOOP = "CP loop"
    POLISHING = "wall polishing"
