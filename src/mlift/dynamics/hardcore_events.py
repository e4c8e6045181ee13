"""Sweeps of the hard-core gas that skip the visits at which nothing can happen.

A random visiting order is the same as an independent uniform time for each site. A visit matters
only to a site that is free, to one that is occupied but sees an occupied neighbour, and to an
occupied one whose removal coin came up. Times are drawn for these alone, when they become so, and
the visits are made from a heap. The time of any other site affects nothing, so the law is exactly
that of full sweeps, at a cost of the degree per change.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mlift.compiling import inline, kernel
from mlift.dynamics import noise, simd

Site = int | np.int64
FREE, IN_CONFLICT = 0, 3  # values of a cell: 2 × the occupied neighbours seen, + 1 if occupied
SWEEPS_BETWEEN_SWAPS = 5
_TIME_SHIFT = 32  # a visit is time · 2³² + 2 · site + whether the removal coin came up
_SITE_BITS = 2**_TIME_SHIFT - 1
# Places in `Gas.counters`, and in each row of `Gas.sizes`.
SWEEP, RECORD, _PENDING = 0, 1, 2
OCCUPIED, WAITING = 0, 1


class Gas(NamedTuple):
    """Replicas of one lifted graph. Site α·N + i is vertex i of layer α."""

    starts: NDArray[np.int64]  # a site is read by readers[starts[site] : starts[site + 1]]
    readers: NDArray
    cells: NDArray  # [replica, site]
    members: NDArray[np.int32]  # [replica, ·]: the occupied sites, in any order
    places: NDArray[np.int32]  # [replica, site]: where in `members` an occupied site is
    waiting: NDArray[np.int32]  # [replica, ·]: sites that may need a visit in the next sweep
    is_waiting: NDArray[np.bool_]
    sizes: NDArray[np.int64]  # [replica]: how much of `members` and of `waiting` is in use
    clocks: NDArray[np.float64]  # [replica]: the hazard left before the next coin comes up
    timed_in: NDArray[np.int64]  # the sweep in which each site last drew its time
    heap: NDArray[np.int64]
    triggered: NDArray[np.uint32]
    record: NDArray[np.int32]  # the members of the fullest state at the end of any sweep
    counters: NDArray[np.int64]
    stream: NDArray[np.uint64]
    vertices: int
    gamma: float  # the attraction between the layers' copies of a vertex


@inline
def _push(gas: Gas, visit: np.int64) -> None:
    position = gas.counters[_PENDING]
    gas.counters[_PENDING] += 1
    while position > 0 and gas.heap[(position - 1) >> 1] > visit:
        gas.heap[position] = gas.heap[(position - 1) >> 1]
        position = (position - 1) >> 1
    gas.heap[position] = visit


@inline
def _pop(gas: Gas) -> int:
    gas.counters[_PENDING] -= 1
    heap, size = gas.heap, gas.counters[_PENDING]
    first, last, position = heap[0], heap[size], 0
    while 2 * position + 1 < size:
        child = 2 * position + 1
        child += heap[child + 1] < heap[child]
        if heap[child] >= last:
            break
        heap[position], position = heap[child], child
    heap[position] = last
    return first


@inline
def _schedule(gas: Gas, site: Site, coin: int, now: int) -> None:
    """Draw the site's time in this sweep, once. If that is past, its visit did nothing."""
    if gas.timed_in[site] != gas.counters[SWEEP]:
        gas.timed_in[site] = gas.counters[SWEEP]
        time = np.int64(noise.next_word(gas.stream) >> np.uint64(_TIME_SHIFT + 1))
        visit = (time << _TIME_SHIFT) + 2 * site + coin
        if visit > now:
            _push(gas, visit)


@inline
def _wake(gas: Gas, replica: int, site: Site, now: int) -> None:
    _schedule(gas, site, 0, now)
    if not gas.is_waiting[replica, site]:
        gas.is_waiting[replica, site] = True
        gas.waiting[replica, gas.sizes[replica, WAITING]] = site
        gas.sizes[replica, WAITING] += 1


@inline
def _change(gas: Gas, replica: int, site: int, step: int, trigger: int, now: int) -> None:
    """Occupy (+1) or vacate (−1) a site, and wake the readers whose cell becomes `trigger`."""
    cells, triggered = gas.cells[replica], np.uint32(0)
    cells[site] += step
    for edge in range(np.uint64(gas.starts[site]), np.uint64(gas.starts[site + 1])):
        reader = gas.readers[edge]
        cell = cells[reader] + 2 * step
        cells[reader], gas.triggered[triggered] = cell, reader  # noted without a branch
        triggered = np.uint32(triggered + (cell == trigger))
    for index in range(triggered):
        _wake(gas, replica, np.int64(gas.triggered[index]), now)


@inline
def _leaves_the_other_layers(gas: Gas, replica: int, site: int) -> bool:
    """The removal coin has chance exp(−μ); each other layer on this vertex adds exp(−γ)."""
    if gas.gamma == 0:
        return True
    others = -1
    for copy in range(site % gas.vertices, gas.cells.shape[1], gas.vertices):
        others += gas.cells[replica, copy] & 1
    return noise.next_exponential(gas.stream) >= gas.gamma * others


@inline
def _visit(gas: Gas, replica: int, visit: int) -> None:
    site, coin = (visit & _SITE_BITS) >> 1, visit & 1
    cell, count = gas.cells[replica, site], gas.sizes[replica, OCCUPIED]
    if cell == FREE:
        gas.members[replica, count], gas.places[replica, site] = site, count
        gas.sizes[replica, OCCUPIED] += 1
        _change(gas, replica, site, 1, IN_CONFLICT, visit)
    elif cell & 1 and (cell > 1 or (coin and _leaves_the_other_layers(gas, replica, site))):
        place, last = gas.places[replica, site], gas.members[replica, count - 1]
        gas.members[replica, place], gas.places[replica, last] = last, place
        gas.sizes[replica, OCCUPIED] -= 1
        _change(gas, replica, site, -1, FREE, visit)
        if cell == 1:
            _wake(gas, replica, site, visit)


@kernel
def _busy_sweep(gas: Gas, replica: int, hazard: float) -> None:
    gas.counters[SWEEP] += 1
    # The gaps between coins that come up are geometric, so skip from one to the next.
    count, place, clock = gas.sizes[replica, OCCUPIED], 0, gas.clocks[replica]
    while clock < (count - place) * hazard:
        place = min(place + int(clock / hazard), count - 1)
        _schedule(gas, np.int64(gas.members[replica, place]), 1, -1)
        place, clock = place + 1, noise.next_exponential(gas.stream)
    gas.clocks[replica] = clock - (count - place) * hazard

    for index in range(gas.sizes[replica, WAITING]):
        site = np.int64(gas.waiting[replica, index])
        gas.is_waiting[replica, site] = False
        cell = gas.cells[replica, site]
        if cell == FREE or (cell & 1 and cell > 1):
            _schedule(gas, site, 0, -1)
    gas.sizes[replica, WAITING] = 0

    while gas.counters[_PENDING] > 0:
        visit = _pop(gas)
        upcoming = gas.starts[(gas.heap[0] & _SITE_BITS) >> 1]
        for offset in range(0, 128, 32):
            simd.prefetch(gas.readers, upcoming + offset)
        _visit(gas, replica, visit)
    if gas.sizes[replica, OCCUPIED] > gas.counters[RECORD]:
        gas.counters[RECORD] = gas.sizes[replica, OCCUPIED]
        for place in range(gas.counters[RECORD]):
            gas.record[place] = gas.members[replica, place]


@inline
def _sweep(gas: Gas, replica: int, hazard: float) -> None:
    exposure = gas.sizes[replica, OCCUPIED] * hazard
    if gas.sizes[replica, WAITING] == 0 and gas.clocks[replica] >= exposure:
        gas.clocks[replica] -= exposure
    else:
        _busy_sweep(gas, replica, hazard)


@kernel
def start(gas: Gas, seed: int) -> None:
    noise.seed_stream(gas.stream, seed, 0)
    for replica in range(len(gas.clocks)):
        gas.clocks[replica] = noise.next_exponential(gas.stream)


@kernel
def anneal(gas: Gas, hazards: NDArray) -> None:
    """One sweep of the first replica at each hazard, −ln(1 − exp(−μ))."""
    for hazard in hazards:
        _sweep(gas, 0, hazard)


@kernel
def temper(
    gas: Gas, potentials: NDArray, hazards: NDArray, on_rung: NDArray, done: int, count: int
) -> None:
    """Parallel tempering. Replicas trade rungs, which is the same as trading states."""
    stop = done + count
    while done < stop:
        sweeps = min(stop - done, SWEEPS_BETWEEN_SWAPS - done % SWEEPS_BETWEEN_SWAPS)
        for rung in range(len(on_rung)):
            for _ in range(sweeps):
                _sweep(gas, on_rung[rung], hazards[rung])
        done += sweeps
        for rung in range(len(on_rung) - 1 if done % SWEEPS_BETWEEN_SWAPS == 0 else 0):
            lower, upper = on_rung[rung], on_rung[rung + 1]
            surplus = gas.sizes[lower, OCCUPIED] - gas.sizes[upper, OCCUPIED]
            gain = (potentials[rung + 1] - potentials[rung]) * surplus
            if gain >= 0 or noise.next_uniform(gas.stream) < math.exp(gain):
                on_rung[rung], on_rung[rung + 1] = upper, lower
