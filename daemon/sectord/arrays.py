"""Array types, and the one way in which hot loops are compiled."""

import hashlib
import re
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeAlias, TypeVar, cast

import numba
import numpy as np
from numba.extending import overload
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
Records: TypeAlias = Any
"""A structured array. Compiled code reads its fields as attributes, which no static type describes."""
Record: TypeAlias = Any

_Function = TypeVar("_Function", bound=Callable[..., object])
_IMPORT = re.compile(r"^from sectord\.(?!settings)([\w.]+) import", re.MULTILINE)


def compiled(function: _Function) -> _Function:
    """Compile with numba: cached on disk, and free of the GIL so that threads use every core."""
    return _compile(function)


def compiled_in_place(function: _Function) -> _Function:
    """Compile a function that allocates no array. Spared reference counting, it is much cheaper to call."""
    return _compile(function, _nrt=False)


def compiled_inline(function: _Function) -> _Function:
    """As `compiled_in_place`, for a step of an inner loop that costs less than passing it its arrays."""
    return _compile(function, _nrt=False, forceinline=True)


def _compile(function: _Function, **options: Any) -> _Function:
    options |= {"error_model": "numpy", "no_cfunc_wrapper": True}
    # numba's cache misses a change to a callee or a constant in another file, but it does go by name.
    function.__qualname__ += "_" + _digest_of_imports(Path(function.__code__.co_filename))
    try:
        dispatcher = numba.njit(cache=True, nogil=True, **options)(function)
    except RuntimeError:  # with no folder to write to, each process compiles for itself
        dispatcher = numba.njit(nogil=True, **options)(function)

    def call(*arguments: Any) -> Any:
        return dispatcher(*arguments)

    # Compiled callers get an overload, which has no wrapper for Python: that halves the time to compile.
    overload(call, jit_options=cast("Any", options), strict=False)(lambda *arguments: function)
    return cast("_Function", call)


@cache
def _digest_of_imports(module: Path) -> str:
    """A digest of our modules that a module imports, and of what the compiled ones among them import."""
    digest = hashlib.sha256()
    for name in _IMPORT.findall(module.read_text("utf-8")):
        imported = Path(__file__).parent.joinpath(*name.split(".")).with_suffix(".py")
        source = imported.read_bytes() if imported.is_file() else b""
        digest.update(source)
        if b"\n@compiled" in source:
            digest.update(_digest_of_imports(imported).encode())
    return digest.hexdigest()[:8]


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


@compiled_inline
def bit(number: int) -> int:
    """A number's place in a mask. From 63 on places are shared, so a mask may claim too much."""
    return 1 << (number % 63)


@compiled_in_place
def count_bits(mask: int) -> int:
    count = 0
    while mask:
        mask, count = mask & (mask - 1), count + 1
    return count
