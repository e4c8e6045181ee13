"""Counting in 512 runs at once.

A tally is a tuple of 512-bit planes: plane p holds bit p of every run's count. Its length is known
at compile time, so the loops over planes unroll and the planes stay in registers.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numba.core import types
from numba.cpython.unsafe.tuple import tuple_setitem
from numba.extending import intrinsic
from numpy.typing import NDArray

from mlift.compiled import simd
from mlift.compiled.simd import Vector
from mlift.compiling import inline

Tally = tuple[Vector, ...]
LONG_PLANES = 11


def aligned_words(shape: tuple[int, ...]) -> NDArray[np.uint64]:
    """An array that starts on a cache line, so that no 512-bit word straddles two."""
    count = math.prod(shape)
    padded = np.empty(count + 7, np.uint64)
    skip = -padded.ctypes.data % 64 // 8
    return padded[skip : skip + count].reshape(shape)


@inline
def no_runs() -> Vector:
    return simd.spread(np.uint64(0), 8)


@intrinsic
def blank(_: Any, template: Any) -> Any:
    """Zero counts, on as many planes as the tuple `template` has items."""
    result = types.UniTuple(simd.VectorType(types.uint64, 8), len(template))
    return result(template), lambda context, *_: context.get_constant_null(result)


@inline
def starting_at(tally: Tally, value: int) -> Tally:
    """A tally as long as `tally`, with every count at `value`."""
    for plane in range(len(tally)):
        tally = tuple_setitem(tally, plane, no_runs() | -((value >> plane) & 1))
    return tally


@inline
def incremented(tally: Tally, runs: Vector, lowest_plane: int) -> Tally:
    """Add 2^lowest_plane in the given runs."""
    for plane in range(len(tally)):
        if plane >= lowest_plane:
            bits = tally[plane]
            tally = tuple_setitem(tally, plane, bits ^ runs)
            runs &= bits
    return tally


@inline
def _absorb(tally: Tally, plane: int, first: Vector, second: Vector) -> tuple[Tally, Vector]:
    """Add two words to one plane with a full adder, and hand back the carry."""
    bits = tally[plane]
    carry = (first & second) | (bits & (first | second))
    return tuple_setitem(tally, plane, bits ^ first ^ second), carry


@inline
def _absorb_four(tally: Tally, term: Callable, context: Any, index: int) -> tuple[Tally, Vector]:
    tally, first = _absorb(tally, 0, term(context, index), term(context, index + 1))
    tally, second = _absorb(tally, 0, term(context, index + 2), term(context, index + 3))
    return _absorb(tally, 1, first, second)


@inline
def counted(tally: Tally, term: Callable, context: Any, start: int, stop: int) -> Tally:
    """Add the words term(context, index) for start ≤ index < stop."""
    if len(tally) == LONG_PLANES:
        # Carry-save adders (Harley and Seal): only one word in eight ripples through the planes.
        while start + 8 <= stop:
            tally, first = _absorb_four(tally, term, context, start)
            tally, second = _absorb_four(tally, term, context, start + 4)
            tally, eights = _absorb(tally, 2, first, second)
            tally = incremented(tally, eights, 3)
            start += 8
    while start + 2 <= stop:
        tally, twos = _absorb(tally, 0, term(context, start), term(context, start + 1))
        tally = incremented(tally, twos, 1)
        start += 2
    if start < stop:
        tally = incremented(tally, term(context, start), 0)
    return tally


@inline
def unpacked(tally: Tally, word: int) -> Vector:
    """The counts of the 64 runs of one word, as 16-bit lanes."""
    counts = simd.spread(np.int16(0), 64)
    for plane in range(len(tally)):
        counts = simd.add_where(counts, 1 << plane, simd.lane(tally[plane], word))
    return counts


@inline
def add_to(totals: NDArray, tally: Tally) -> None:
    """Add each run's count to its entry in an array of 512 doubles."""
    for word in range(8):
        counts = simd.to_float(unpacked(tally, word), np.float64)
        simd.store(totals, word, simd.load(totals, word, 64) + counts)
