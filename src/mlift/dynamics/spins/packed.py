"""Bit-packed kernels for small whole couplings: 512 runs per instruction.

A coupling of size k is k unit bonds. A spin with n unit bonds, u of them broken, pays
ΔE = 2(n − 2u) to flip, so a visit only has to count broken bonds. The count starts at an offset
that makes its top bit say whether u > n/2, that is, whether the flip goes downhill.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numba.cpython.unsafe.tuple import tuple_setitem
from numpy.typing import NDArray

from mlift.compiled import noise, simd, tally
from mlift.compiled.noise import Generator
from mlift.compiled.simd import Vector
from mlift.compiled.tally import Tally
from mlift.compiling import inline, kernel
from mlift.dynamics.spins import sweeps

MAX_SPARSE_BONDS = 15
MAX_DENSE_BONDS = 2**tally.LONG_PLANES - 1
_THRESHOLD_BITS = 32
_LONG = (0,) * tally.LONG_PLANES
SCRATCH_SHAPE = (2, _THRESHOLD_BITS, 8)


class PackedBonds(NamedTuple):
    starts: NDArray[np.int64]  # spin i has the unit bonds starts[i] to starts[i + 1]
    sources: NDArray[np.uint32]  # [layer, bond]: the row of the state that the bond reads
    couplings: NDArray[np.int32]  # only the sign: all bits set if negative
    # A tuple's length is part of its type, so these two make the compiler unroll their loops.
    planes: tuple[int, ...]  # an item for each plane of a tally
    levels: tuple[int, ...]  # an item for each value of ⌊|field| / 2⌋, in the sparse kernel


def unrolling(most_bonds: int) -> tuple[tuple[int, ...], tuple[int, ...]]:
    """`planes` and `levels` for spins with up to this many unit bonds."""
    if most_bonds > MAX_SPARSE_BONDS:
        return _LONG, (0,)
    most_bonds = max(most_bonds, 3)
    return (0,) * most_bonds.bit_length(), (0,) * (most_bonds // 2 + 1)


@inline
def _read(state: NDArray, row: int) -> Vector:
    return simd.load(state, row, 8)


@inline
def _with_sign(word: Vector, sign: np.int32) -> Vector:
    return word ^ simd.reinterpret(simd.spread(sign, 16), np.uint64)


@inline
def _broken_bond(context: Any, bond: int) -> Vector:
    state, sources, signs, own = context
    return _with_sign(_read(state, sources[np.uint64(bond)]), signs[np.uint64(bond)]) ^ own


@inline
def _count_broken(
    bonds: PackedBonds, state: NDArray, layer: int, spin: int, own: Vector
) -> tuple[Tally, int]:
    """The offset count of a spin's broken bonds, and how many bonds it has."""
    start, stop = bonds.starts[spin], bonds.starts[np.uint32(spin + 1)]
    counts = tally.blank(bonds.planes)
    counts = tally.starting_at(counts, (1 << (len(counts) - 1)) - 1 - ((stop - start) >> 1))
    context = (state, bonds.sources[layer], bonds.couplings, own)
    return tally.counted(counts, _broken_bond, context, start, stop), stop - start


@inline
def _tied(counts: Tally) -> Vector:
    """For an even number of bonds, the runs in which half of them are broken."""
    tied = ~counts[-1]
    for plane in range(len(counts) - 1):
        tied &= counts[plane]
    return tied


@inline
def _downhill_flips(
    bonds: PackedBonds, state: NDArray, layer: int, spin: int, own: Vector, generator: Generator
) -> tuple[Vector, Vector, Generator]:
    counts, degree = _count_broken(bonds, state, layer, spin, own)
    flips = downhill = counts[-1]
    if degree & 1 == 0:
        coins, generator = noise.random_bits(generator)
        flips |= _tied(counts) & coins
    return flips, downhill, generator


@inline
def _tabulate_thresholds(
    bonds: PackedBonds, beta: float, metropolis: bool, thresholds: NDArray
) -> NDArray:
    """thresholds[parity, b, level] is bit b, from the top, of the chance to go against a field
    of size 2·level + parity, spread over a word."""
    for parity in range(2):
        for level in range(len(bonds.levels)):
            odds = math.exp(-2 * (2 * level + parity) * beta)
            chance = odds if metropolis else odds / (1 + odds)
            digits = min(int(chance * 2.0**_THRESHOLD_BITS + 0.5), (1 << _THRESHOLD_BITS) - 1)
            for bit in range(_THRESHOLD_BITS):
                thresholds[parity, bit, level] = -((digits >> (_THRESHOLD_BITS - 1 - bit)) & 1)
    return thresholds


@inline
def _runs_by_level(bonds: PackedBonds, counts: Tally, parity: int) -> tuple[Vector, ...]:
    """For each level, the runs whose field has that size, whichever its sign."""
    downhill = counts[-1]
    for plane in range(len(counts) - 1):
        counts = tuple_setitem(counts, plane, counts[plane] ^ ~downhill)
    counts = tally.incremented(counts, downhill & (parity - 1), 0)
    runs = tally.blank(bonds.levels)
    for level in range(len(runs)):
        matching = ~tally.no_runs()
        for plane in range(len(counts) - 1):
            matching &= counts[plane] if (level >> plane) & 1 else ~counts[plane]
        runs = tuple_setitem(runs, level, matching)
    return runs


@inline
def _sparse_flips(
    bonds: PackedBonds,
    state: NDArray,
    layer: int,
    spin: int,
    own: Vector,
    thresholds: NDArray,
    metropolis: bool,
    generator: Generator,
) -> tuple[Vector, Generator]:
    """Compare each run's own uniform number with its threshold, one binary digit at a time.

    Each digit settles half of the runs that are left, so about a dozen settle all 512.
    """
    counts, degree = _count_broken(bonds, state, layer, spin, own)
    downhill, parity = counts[-1], degree & 1
    runs = _runs_by_level(bonds, counts, parity)
    against = tally.no_runs()
    unsettled = ~downhill if metropolis else ~against
    for group in range(0, _THRESHOLD_BITS, 4):
        for bit in range(4):
            digits = tally.no_runs()
            for level in range(len(runs)):
                digits |= runs[level] & thresholds[parity, group + bit, level]
            # A random digit that differs from the threshold's is smaller if that one is 1.
            differs, generator = noise.random_bits(generator)
            against |= unsettled & differs & digits
            unsettled &= ~differs
        if group >= 8 and not simd.any_set(unsettled):
            break
    return downhill ^ against, generator


@inline
def _exponent_per_bond(bonds: PackedBonds, beta: float, metropolis: bool, _: NDArray) -> float:
    return min(2 * beta / math.log(2), 1e30)


@inline
def _dense_flips(
    bonds: PackedBonds,
    state: NDArray,
    layer: int,
    spin: int,
    own: Vector,
    exponent_per_bond: float,
    metropolis: bool,
    generator: Generator,
) -> tuple[Vector, Generator]:
    """Too many field sizes for a table: unpack the counts, and accept 64 runs at a time."""
    counts, degree = _count_broken(bonds, state, layer, spin, own)
    balance = (1 << len(counts)) - 2 + (degree & 1)  # n − 2u = balance − 2 × the offset count
    flips = tally.no_runs()
    for word in range(8):
        fields = simd.to_float(tally.unpacked(counts, word) * -2 + balance, np.float32)
        mask, generator = noise.accepted(fields * exponent_per_bond, metropolis, generator)
        flips = simd.with_lane(flips, word, mask)
    return flips, generator


@inline
def _broken_term(context: Any, term: int) -> Vector:
    spins, ends, signs = context
    index = np.uint64(term)
    return _with_sign(_read(spins, ends[index, 0]) ^ _read(spins, ends[index, 1]), signs[index])


@kernel
def _broken_weight(ends: NDArray, signs: NDArray, state: NDArray, totals: NDArray) -> None:
    """Add to totals[layer, run] the number of broken unit terms of the base problem."""
    for layer in range(len(state)):
        context = (state[layer], ends, signs)
        for start in range(0, len(ends), MAX_DENSE_BONDS):
            stop = min(start + MAX_DENSE_BONDS, len(ends))
            counts = tally.counted(tally.blank(_LONG), _broken_term, context, start, stop)
            tally.add_to(totals[layer], counts)


_cool = sweeps.cool_kernel(_read, _downhill_flips)
_sparse_heat = sweeps.heat_kernel(_read, _tabulate_thresholds, _sparse_flips)
_dense_heat = sweeps.heat_kernel(_read, _exponent_per_bond, _dense_flips)
SPARSE = sweeps.Kernels.of(8, _sparse_heat, _cool, _broken_weight)
DENSE = sweeps.Kernels.of(8, _dense_heat, _cool, _broken_weight)
