"""Tempering of the hard-core gas with a bit for each replica: 512 of them per instruction.

At the low potentials where lifts work, a sweep has hundreds of changes. Then it is cheaper to visit
every site, in all replicas at once, than to follow the events of each. The replicas share the lift
and the visiting order, and never their noise.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mlift.compiled import counters, elementary, noise, simd
from mlift.compiled.compiling import compiled, inline
from mlift.compiled.noise import Generator
from mlift.compiled.simd import Vector
from mlift.compiled.visits import Index
from mlift.dynamics.sets.events import SWEEPS_BETWEEN_SWAPS, offer_swaps

LANES = 512
THRESHOLD_BITS = 32
_DIGITS_ALWAYS_DRAWN = 8  # they settle all of 32 occupied lanes seven times in eight


class PackedGas(NamedTuple):
    starts: NDArray[np.int64]  # a site reads sources[starts[site] : starts[site + 1]]
    sources: NDArray
    state: NDArray[np.uint64]  # [site, word], and after the sites their unions
    # [layer, ·]: how far from a site are another copy of its vertex, and the union of the two
    unions: NDArray[np.int64]
    order: NDArray[np.uint32]
    potentials: NDArray[np.float64]  # [ladder, rung]
    on_rung: NDArray[np.int64]  # [ladder, rung]: the lane
    thresholds: NDArray[np.uint64]  # [bit from the top, word]: each lane's chance of a removal
    sizes: NDArray[np.float64]  # [lane]: the occupied sites
    records: NDArray[np.bool_]  # [ladder, site]: the fullest state at the end of any sweep
    record_sizes: NDArray[np.float64]
    stream: NDArray[np.uint64]


@inline
def _tabulate_thresholds(gas: PackedGas) -> None:
    for bit in range(THRESHOLD_BITS):
        simd.store(gas.thresholds, bit, counters.no_runs())
    for ladder in range(len(gas.on_rung)):
        for rung in range(gas.on_rung.shape[1]):
            lane, chance = gas.on_rung[ladder, rung], elementary.exp(-gas.potentials[ladder, rung])
            digits = min(int(chance * 2.0**THRESHOLD_BITS + 0.5), (1 << THRESHOLD_BITS) - 1)
            for bit in range(THRESHOLD_BITS):
                digit = (digits >> (THRESHOLD_BITS - 1 - bit)) & 1
                gas.thresholds[bit, lane >> 6] |= np.uint64(digit << (lane & 63))


@inline
def _read_eight(gas: PackedGas, edge: Index) -> Vector:
    occupied = counters.no_runs()
    for offset in range(8):
        occupied |= counters.wide_word(gas.state, gas.sources[edge + Index(offset)])
    return occupied


@inline
def _compare_digit(
    gas: PackedGas, bit: int, unsettled: Vector, generator: Generator
) -> tuple[Vector, Vector, Generator]:
    """The lanes whose coin comes up at this digit, and those that are still unsettled."""
    differs, generator = noise.random_bits(generator)
    below = differs & counters.wide_word(gas.thresholds, bit)
    return unsettled & below, unsettled & ~differs, generator


@inline
def _write(gas: PackedGas, site: Index, occupied: Vector) -> None:
    simd.store(gas.state, site, occupied)
    if gas.unions.shape[1]:
        layer = np.int64(site) * len(gas.unions) // len(gas.order)
        for pair in range(gas.unions.shape[1]):
            other = counters.wide_word(gas.state, np.int64(site) + gas.unions[layer, pair, 0])
            simd.store(gas.state, np.int64(site) + gas.unions[layer, pair, 1], occupied | other)


@inline
def _visit(gas: PackedGas, site: Index, generator: Generator) -> Generator:
    """A site ends empty where it reads an occupied one, or where its removal coin comes up.

    A coin compares a uniform number with its threshold, a binary digit at a time, and each digit
    settles half of the lanes. The first digits are drawn between the reads, which wait on memory.
    """
    empty, unsettled = counters.no_runs(), counters.wide_word(gas.state, site)
    edge, stop = Index(gas.starts[site]), Index(gas.starts[1:][site])
    for bit in range(_DIGITS_ALWAYS_DRAWN):
        if edge + Index(8) <= stop:
            empty |= _read_eight(gas, edge)
            edge += Index(8)
        removed, unsettled, generator = _compare_digit(gas, bit, unsettled, generator)
        empty |= removed
    while edge + Index(8) <= stop:
        empty |= _read_eight(gas, edge)
        edge += Index(8)
    for rest in range(edge, stop):
        empty |= counters.wide_word(gas.state, gas.sources[rest])
    for bit in range(_DIGITS_ALWAYS_DRAWN, THRESHOLD_BITS):
        if not simd.any_set(unsettled):
            break
        removed, unsettled, generator = _compare_digit(gas, bit, unsettled, generator)
        empty |= removed
    _write(gas, site, ~empty)
    return generator


@inline
def _sweep(gas: PackedGas, generator: Generator) -> Generator:
    noise.shuffle(gas.order, gas.stream, 1)
    last = len(gas.order) - 1
    for visit in range(len(gas.order)):
        simd.prefetch(gas.starts, gas.order[min(visit + 4, last)])
        upcoming = gas.order[min(visit + 2, last)]
        simd.prefetch(gas.state, 8 * upcoming)
        for offset in range(0, 128, 32):
            simd.prefetch(gas.sources, gas.starts[upcoming] + offset)
        generator = _visit(gas, Index(gas.order[visit]), generator)
    return generator


@inline
def _count(gas: PackedGas) -> None:
    for lane in range(LANES):
        gas.sizes[lane] = 0
    counters.add_counts(
        gas.sizes, counters.stored_word, (counters.no_runs(), gas.state), len(gas.order)
    )


@inline
def _keep_record(gas: PackedGas, ladder: int) -> None:
    for lane in gas.on_rung[ladder]:
        if gas.sizes[lane] > gas.record_sizes[ladder]:
            gas.record_sizes[ladder] = gas.sizes[lane]
            for site in range(len(gas.order)):
                gas.records[ladder, site] = (gas.state[site, lane >> 6] >> np.uint64(lane & 63)) & 1


@compiled
def start(gas: PackedGas, seed: int) -> None:
    noise.seed_stream(gas.stream, seed, 0)


@compiled
def temper(gas: PackedGas, done: int, count: int) -> None:
    generator = noise.open_stream(gas.stream)
    _tabulate_thresholds(gas)
    for sweep in range(done + 1, done + count + 1):
        generator = _sweep(gas, generator)
        _count(gas)
        swapping = sweep % SWEEPS_BETWEEN_SWAPS == 0
        for ladder in range(len(gas.on_rung)):
            _keep_record(gas, ladder)
            if swapping:
                offer_swaps(gas.potentials[ladder], gas.sizes, gas.on_rung[ladder], gas.stream)
        if swapping:
            _tabulate_thresholds(gas)
    noise.close_stream(gas.stream, generator)
