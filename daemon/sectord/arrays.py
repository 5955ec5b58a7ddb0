"""Array types, and the one way in which hot loops are compiled."""

from collections.abc import Callable
from typing import TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]

_Function = TypeVar("_Function", bound=Callable[..., object])


def compiled(function: _Function) -> _Function:
    """Compile with numba: cached on disk, and free of the GIL so that threads use every core."""
    return cast("_Function", numba.njit(cache=True, nogil=True, error_model="numpy")(function))


def offsets_of(lengths: Ints) -> Ints:
    """Where each of several runs begins when they are laid end to end, and where the last one ends."""
    return np.concatenate([[0], np.cumsum(lengths)]).astype(np.int64)


def select_runs(offsets: Ints, runs: Ints) -> tuple[Ints, Ints]:
    """The offsets of the chosen runs once laid end to end, and the rows that they are made of."""
    lengths = offsets[runs + 1] - offsets[runs]
    chosen = offsets_of(lengths)
    return chosen, np.arange(chosen[-1]) + np.repeat(offsets[runs] - chosen[:-1], lengths)
