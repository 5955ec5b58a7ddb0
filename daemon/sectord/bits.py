"""Sets of points as bits, 64 to a word, and the machine instructions that compiled code reads them with."""

from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic
from numpy.typing import NDArray

from sectord.arrays import Bools, Ints

WORD = 64
Bits = Ints
Points = NDArray[np.int16]
"""By word, then axis, then bit."""

_INTEGER = ir.IntType(WORD)


def pack(members: Bools) -> Bits:
    """The last axis is a whole number of words long."""
    return np.packbits(members, axis=-1, bitorder="little").view("<i8")


def unpack(bits: Bits) -> Bools:
    return np.unpackbits(np.ascontiguousarray(bits).view(np.uint8), axis=-1, bitorder="little").view(np.bool_)


def count_set(bits: Bits) -> Ints:
    """How many points each set along the last axis has."""
    return np.asarray(np.bitwise_count(bits.view(np.uint64)).sum(axis=-1, dtype=np.int64))


def _instruction(typing: Callable[..., Any]) -> Callable[..., int]:
    instruction: Callable[..., int] = intrinsic(typing)
    return instruction


@_instruction
def count_bits(typing: Any, word: Any) -> Any:
    return types.int64(types.int64), lambda context, builder, signature, given: builder.ctpop(*given)


@_instruction
def add_words(typing: Any, one: Any, other: Any) -> Any:
    """A sum that wraps around. numba assumes that its own `+` never overflows."""
    return types.int64(types.int64, types.int64), lambda context, builder, _, given: builder.add(*given)


@_instruction
def shift_down(typing: Any, high: Any, low: Any, places: Any) -> Any:
    """The lower of two words, once both are shifted as one by 0 to 63 places."""

    def emit(context: Any, builder: Any, signature: Any, given: Any) -> Any:
        kind = ir.FunctionType(_INTEGER, [_INTEGER] * 3)
        return builder.call(builder.module.declare_intrinsic("llvm.fshr", [_INTEGER], kind), given)

    return types.int64(types.int64, types.int64, types.int64), emit


@_instruction
def beyond(typing: Any, points: Any, row: Any, a: Any, b: Any, limit: Any) -> Any:
    """Which of 64 points have `(a * u >> 16) + (b * v >> 16) >= limit`, all in a few cycles.

    `u` is that row of the points, counted through all words and axes, and `v` is the next.
    """

    def emit(context: Any, builder: Any, signature: Any, given: Any) -> Any:
        narrow, wide = (ir.VectorType(ir.IntType(bits), WORD) for bits in (16, 32))
        rows = builder.bitcast(
            context.make_array(points)(context, builder, given[0]).data, narrow.as_pointer()
        )

        def spread(number: Any) -> Any:
            alone = builder.insert_element(narrow(None), number, _INTEGER(0))
            return builder.shuffle_vector(alone, alone, wide(None))

        def term(axis: int) -> Any:
            values = builder.load(builder.gep(rows, [builder.add(given[1], _INTEGER(axis))]), align=2)
            product = builder.mul(builder.sext(values, wide), builder.sext(spread(given[2 + axis]), wide))
            return builder.trunc(builder.ashr(product, wide([16] * WORD)), narrow)

        return builder.bitcast(
            builder.icmp_signed(">=", builder.add(term(0), term(1)), spread(given[4])), _INTEGER
        )

    return types.int64(points, types.int64, *[types.int16] * 3), emit
