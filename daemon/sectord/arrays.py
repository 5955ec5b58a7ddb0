"""Array types, and runs of rows."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
Records: TypeAlias = Any
"""A structured array. Compiled code reads its fields as attributes, which no static type describes."""
Record: TypeAlias = Any


def record_type(integers: str, floats: str = "") -> np.dtype[np.void]:
    """The type of a structured array with these fields, each list of names separated by spaces."""
    fields = [(name, "i8") for name in integers.split()] + [(name, "f8") for name in floats.split()]
    return np.dtype(fields, align=True)


def offsets_of(lengths: Ints) -> Ints:
    """Where each of several runs begins when they are laid end to end, and where the last one ends."""
    return np.concatenate([[0], np.cumsum(lengths)]).astype(np.int64)


def select_runs(offsets: Ints, runs: Ints) -> tuple[Ints, Ints]:
    """The offsets of the chosen runs once laid end to end, and the rows that they are made of."""
    lengths = offsets[runs + 1] - offsets[runs]
    chosen = offsets_of(lengths)
    return chosen, np.arange(chosen[-1]) + np.repeat(offsets[runs] - chosen[:-1], lengths)
