"""Tabu search on spins, whose moves are ejection chains (Glover, 1996).

Where a constraint is written as a penalty, every single flip breaks it. A chain flips one spin, and
then goes on with the cheapest flip next to those that it has made, until it has come down again.
That finds a swap within a one-hot group, an exchange in a permutation, or the slack bits that a
flip must take along, without being told of any.

A chain is kept if it costs less than a random threshold, and its spins are then tabu for a few
moves. The threshold falls through each cycle, over the range of the costs that chains have had.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mlift.compiled import noise, pools, portable
from mlift.compiled.compiling import compiled, inline
from mlift.compiled.pools import Item, Keeper
from mlift.dynamics.focused import FocusedRule
from mlift.lifting.lift import Lift

_LONGEST_CHAIN = 10
_TENURE = 3  # moves, at most
_FIRST_CYCLE, _CYCLE_GROWTH = 10, 1.2  # in sweeps
_REMEMBERED = 512  # the costs of so many uphill chains, from the end of a cycle
# The threshold falls from the first of these quantiles of those costs, to a share of the second.
_QUANTILES, _COLD = (0.3, 0.02), 1 / 8
_TOP_TWO = np.uint64(62)
_MOVES, _UPHILL = range(2)


class Bonds(NamedTuple):
    starts: NDArray[np.uint32]
    neighbours: NDArray[np.uint32]
    couplings: NDArray[np.float64]
    fields: NDArray[np.float64]
    resolution: float


class Chains(NamedTuple):
    state: NDArray[np.int8]
    felt: NDArray[np.float64]  # the local fields
    signs: NDArray[np.float64]  # 2 · spin, so that a flip costs sign · field
    free_at: NDArray[np.int64]  # the move from which a spin may flip again
    chain: NDArray[np.uint32]
    uphill: NDArray[np.float64]
    counts: NDArray[np.int64]
    energy: NDArray[np.float64]
    keeper: Keeper
    stream: NDArray[np.uint64]


@dataclass
class Run:
    chains: Chains
    left: int  # the chains until this cycle ends
    cycle: int
    threshold: float = 0.0  # the first cycle only descends
    fall: float = 1.0  # its factor from one chain to the next

    @property
    def keeper(self) -> Keeper:
        return self.chains.keeper


class Tabu(FocusedRule):
    """On a lift it needs an energy, so each link counts half at both of its ends."""

    def __init__(self, lift: Lift) -> None:
        problem = lift.problem
        if lift.layers == 1:
            starts, _, neighbours, edges = problem.adjacency
            couplings = problem.couplings[edges]
        else:
            reads = lift.to_sparse()
            reads = (reads + reads.T) / 2
            starts, neighbours, couplings = reads.indptr, reads.indices, reads.data
        self._layers = lift.layers
        self._bonds = Bonds(
            starts.astype(np.uint32),
            neighbours.astype(np.uint32),
            couplings,
            np.tile(problem.fields, lift.layers),
            problem.resolution / 100,
        )

    @staticmethod
    def move_cost(model: Any) -> float:
        return 600 + 16 * len(model.edges) / max(model.size, 1)

    def start(self, rng: np.random.Generator, state: NDArray | None = None) -> Run:
        sites = len(self._bonds.fields)
        spins = rng.choice(np.array([-1, 1], np.int8), sites) if state is None else state.copy()
        chains = Chains(
            state=spins,
            felt=np.empty(sites),
            signs=2.0 * spins,
            free_at=np.zeros(sites, np.int64),
            chain=np.empty(_LONGEST_CHAIN, np.uint32),
            uphill=np.zeros(_REMEMBERED),
            counts=np.zeros(2, np.int64),
            energy=np.zeros(1),
            keeper=pools.keeper_of(spins),
            stream=noise.stream_from(rng),
        )
        _recount(self._bonds, chains)
        return Run(chains, _FIRST_CYCLE * sites, _FIRST_CYCLE * sites)

    def move(self, run: Run, count: int, goal: float) -> bool:
        while count and run.keeper.energy[0] > self._layers * goal:
            some = min(count, run.left)
            run.threshold = _move(self._bonds, run.chains, some, run.threshold, run.fall)
            count, run.left = count - some, run.left - some
            if not run.left:
                self._begin_a_cycle(run)
        return count > 0

    def _begin_a_cycle(self, run: Run) -> None:
        _recount(self._bonds, run.chains)
        run.left = run.cycle = int(_CYCLE_GROWTH * run.cycle)
        costs = run.chains.uphill[run.chains.uphill > 0]
        if len(costs):
            run.threshold, cheap = np.quantile(costs, _QUANTILES, method="lower")
            run.fall = float(portable.power(_COLD * cheap / run.threshold, 1 / run.cycle))


@compiled
def _recount(bonds: Bonds, run: Chains) -> None:
    """From scratch, so that rounding does not pile up."""
    energy = 0.0
    for site in range(len(run.state)):
        field = 0.0
        for bond in range(bonds.starts[site], bonds.starts[site + 1]):
            field += bonds.couplings[bond] * run.state[bonds.neighbours[bond]]
        run.felt[site] = field + bonds.fields[site]
        energy -= run.state[site] * (field / 2 + bonds.fields[site])
    run.energy[0] = energy
    pools.keep_if_lower(run.keeper, run.state, energy)


@inline
def _flip(bonds: Bonds, run: Chains, site: Item) -> None:
    step = run.signs[site] = -run.signs[site]
    for bond in range(bonds.starts[site], bonds.starts[site + 1]):
        run.felt[bonds.neighbours[bond]] += step * bonds.couplings[bond]


@inline
def _cheapest_next(bonds: Bonds, run: Chains, length: int, salt: np.uint64) -> tuple[Item, float]:
    """Unless `salt` is 0, it passes over the quarter of all spins that this number picks."""
    chosen, least, now = np.uint32(0), np.inf, run.counts[_MOVES]
    for member in run.chain[:length]:
        for bond in range(bonds.starts[member], bonds.starts[member + 1]):
            other = bonds.neighbours[bond]
            cost = run.signs[other] * run.felt[other]
            if cost < least and run.free_at[other] <= now and (other * salt) >> _TOP_TWO != 1:
                chosen, least = other, cost
    return chosen, least


@inline
def _try_chain(bonds: Bonds, run: Chains, site: Item, threshold: float) -> None:
    """A spin is tabu while it is in the chain. The cheapest flip may lead nowhere, as where it
    spends a slack bit that a later flip needs, so every other chain does without some spins."""
    salt = noise.next_word(run.stream)
    salt *= salt & np.uint64(1)
    now, length, total, lowest = run.counts[_MOVES], 0, 0.0, np.inf
    cost: Any = run.signs[site] * run.felt[site]
    while length < _LONGEST_CHAIN and (length == 0 or cost < total / 2):
        run.chain[length], run.free_at[site] = site, now + 1
        length, total, lowest = length + 1, total + cost, min(lowest, total + cost)
        _flip(bonds, run, site)
        if total <= threshold:
            _keep_chain(run, length, total)
            return
        site, cost = _cheapest_next(bonds, run, length, salt)
    for member in run.chain[:length]:
        _flip(bonds, run, member)
        run.free_at[member] = now
    run.uphill[run.counts[_UPHILL] % _REMEMBERED] = lowest
    run.counts[_UPHILL] += 1


@inline
def _keep_chain(run: Chains, length: int, cost: float) -> None:
    run.counts[_MOVES] += 1
    run.energy[0] += cost
    for site in run.chain[:length]:
        run.state[site] = -run.state[site]
        run.free_at[site] = run.counts[_MOVES] + noise.below(run.stream, _TENURE + 1)
        pools.add(run.keeper.changed, site)
    pools.keep_if_lower(run.keeper, run.state, run.energy[0])


@compiled
def _move(bonds: Bonds, run: Chains, count: int, threshold: float, fall: float) -> float:
    """Returns the threshold that it ends with."""
    for _ in range(count):
        site, threshold = np.uint32(noise.below(run.stream, len(run.state))), threshold * fall
        if run.free_at[site] > run.counts[_MOVES]:
            run.counts[_MOVES] += 1  # or all spins could stay tabu for ever
        else:
            leeway = bonds.resolution + threshold * noise.next_exponential(run.stream)
            _try_chain(bonds, run, site, leeway)
    return threshold
