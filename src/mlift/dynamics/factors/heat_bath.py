"""Glauber dynamics on a lifted factor graph.

A visited variable takes each value with probability ∝ exp(−β × the cost of its factors), reading
each other member of a factor from the layer that their permutation gives. At β = ∞ it takes one of
the cheapest values, all equally likely. A sweep visits all variables in a fresh random order.
"""

import copy
from collections.abc import Callable
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from mlift.compiled import elementary, noise
from mlift.compiled.compiling import compiled, inline
from mlift.compiled.pools import Item
from mlift.compiled.threads import Watcher, in_chunks
from mlift.dynamics.factors import colours, products
from mlift.dynamics.links import sites_read
from mlift.errors import InputError
from mlift.lifting.lift import Lift
from mlift.problems.factors import Clauses, Inequalities, Monomials, Tables

_NEGLIGIBLE_EXPONENT = 37  # exp(−37) is below the resolution of a uniform number


class Wiring(NamedTuple):
    """A variable has an incidence per factor, and that has a pair for each other member."""

    domains: NDArray[np.int64]
    incidences: NDArray[np.uint64]  # those of variable i are incidences[i] to incidences[i + 1]
    pairs: NDArray[np.uint64]  # likewise, for each incidence
    own_codes: NDArray[np.int64]  # per incidence
    places: NDArray[np.int64]  # per incidence: where in `data` its factor starts
    source_codes: NDArray[np.int64]  # per pair
    sources: NDArray[np.uint32]  # [layer, pair]: the site that is read
    data: NDArray[np.float64]
    mask: int  # of monomials


class Run(NamedTuple):
    state: NDArray[np.uint16]  # the value at site layer · N + variable
    order: NDArray[np.uint64]
    stretch: int  # so many sites in a row stay together when the order is shuffled
    stream: NDArray[np.uint64]
    costs: NDArray[np.float64]  # scratch, one for each value
    true_literals: NDArray[np.int32]  # if they are counted: how many members equal their codes


@inline
def _add_counted_clause(
    wiring: Wiring, run: Run, sources: NDArray, incidence: int, variable: int
) -> None:
    """With one layer, all members see the same clause, so none needs to read the others."""
    clause, code = np.uint64(wiring.places[incidence]), wiring.own_codes[incidence]
    alone = run.true_literals[clause] == (run.state[variable] == code)
    run.costs[np.uint64(1 - code)] += wiring.data[clause] * alone


@inline
def _count_literals(wiring: Wiring, run: Run) -> None:
    for clause in range(len(run.true_literals)):
        run.true_literals[clause] = 0
    for variable in range(len(wiring.domains) if len(run.true_literals) else 0):
        for incidence in range(wiring.incidences[variable], wiring.incidences[variable + 1]):
            true = run.state[variable] == wiring.own_codes[incidence]
            run.true_literals[wiring.places[incidence]] += true


@inline
def _add_clause(wiring: Wiring, run: Run, sources: NDArray, incidence: int, variable: int) -> None:
    satisfied = False
    for pair in range(wiring.pairs[incidence], wiring.pairs[incidence + np.uint64(1)]):
        satisfied |= run.state[sources[pair]] == wiring.source_codes[pair]
    weight = wiring.data[np.uint64(wiring.places[incidence])]
    run.costs[np.uint64(1 - wiring.own_codes[incidence])] += weight * (not satisfied)


@inline
def _add_inequality(
    wiring: Wiring, run: Run, sources: NDArray, incidence: int, variable: int
) -> None:
    run.costs[run.state[sources[incidence]]] += 1.0


@inline
def _add_table(wiring: Wiring, run: Run, sources: NDArray, incidence: int, variable: int) -> None:
    entry = wiring.places[incidence]
    for pair in range(wiring.pairs[incidence], wiring.pairs[incidence + np.uint64(1)]):
        entry += run.state[sources[pair]] * wiring.source_codes[pair]
    for value in range(wiring.domains[variable]):
        run.costs[value] += wiring.data[entry + value * wiring.own_codes[incidence]]


@inline
def _add_product(wiring: Wiring, run: Run, term: Item, zeros: int) -> None:
    """`zeros` counts the other members that are 0. A cost that both values share is left out."""
    slope = np.int64((zeros + 1) & wiring.mask != 0) - np.int64(zeros & wiring.mask != 0)
    rise = slope * wiring.data[term]
    run.costs[np.uint64(rise > 0)] += abs(rise)


@inline
def _add_counted_monomial(
    wiring: Wiring, run: Run, sources: NDArray, incidence: int, variable: int
) -> None:
    term = np.uint64(wiring.places[incidence])
    _add_product(wiring, run, term, run.true_literals[term] - (run.state[variable] == 0))


@inline
def _add_monomial(
    wiring: Wiring, run: Run, sources: NDArray, incidence: int, variable: int
) -> None:
    zeros = 0
    for pair in range(wiring.pairs[incidence], wiring.pairs[incidence + np.uint64(1)]):
        zeros += run.state[sources[pair]] == 0
    _add_product(wiring, run, np.uint64(wiring.places[incidence]), zeros)


@inline
def _draw(run: Run, domain: int, lowest: float, beta: float) -> int:
    """A value by its Boltzmann weight. The costs are replaced by cumulative weights."""
    total = 0.0
    for value in range(domain):
        excess = run.costs[value] - lowest
        if excess <= 1e-14 * lowest:
            total += 1.0
        elif beta * excess < _NEGLIGIBLE_EXPONENT:
            total += elementary.exp(-beta * excess)
        run.costs[value] = total
    point, chosen = noise.next_uniform(run.stream) * total, 0
    for value in range(domain - 1):
        chosen += run.costs[value] < point
    return chosen


def _sweep_routine(add_factor: Callable) -> Callable:
    @compiled
    def sweep(wiring: Wiring, run: Run, betas: NDArray, freeze: bool, gaps: NDArray) -> bool:
        """Returns whether the last sweep strictly improved any variable; with `freeze`, the first
        that does not is the last. If `gaps` has room, it gets each site's cheapest uphill move."""
        improved, size = True, len(wiring.domains)
        _count_literals(wiring, run)
        for beta in betas:
            noise.shuffle(run.order, run.stream, run.stretch)
            improved = False
            for code in run.order:
                layer, variable = np.uint32(code >> np.uint64(32)), np.uint32(code)
                site, domain = np.int64(layer) * size + variable, wiring.domains[variable]
                for value in range(domain):
                    run.costs[value] = 0.0
                first, last = wiring.incidences[variable], wiring.incidences[variable + 1]
                for incidence in range(first, last):
                    add_factor(wiring, run, wiring.sources[layer], incidence, variable)
                lowest = np.inf
                for value in range(domain):
                    lowest = min(lowest, run.costs[value])
                improved |= bool(run.costs[run.state[site]] - lowest > 1e-14 * lowest)
                for value in range(domain if len(gaps) else 0):
                    if run.costs[value] - lowest > 1e-14 * lowest:
                        gaps[site] = min(gaps[site], run.costs[value] - lowest)
                value = _draw(run, domain, lowest, beta)
                if len(run.true_literals) and value != run.state[site]:
                    for incidence in range(first, last):
                        step = 1 if wiring.own_codes[incidence] == value else -1
                        run.true_literals[np.uint64(wiring.places[incidence])] += step
                run.state[site] = value
            if freeze and not improved:
                break
        return improved

    return sweep


_ROUTINES: dict[type, Callable] = {
    Clauses: _sweep_routine(_add_clause),
    Inequalities: _sweep_routine(_add_inequality),
    Tables: _sweep_routine(_add_table),
    Monomials: _sweep_routine(_add_monomial),
}
_COUNTING_ROUTINES: dict[type, Callable] = {
    Clauses: _sweep_routine(_add_counted_clause),
    Monomials: _sweep_routine(_add_counted_monomial),
}


class HeatBath:
    """Simulates runs on one lift of a factor graph.

    Colouring with few colours has compiled code of its own, and only that takes an `attraction`.
    Polynomials have code that advances many runs together.
    """

    def __init__(self, lift: Lift, attraction: float = 0.0) -> None:
        if attraction and not colours.fits(lift):
            raise InputError("only a colouring with few colours can be replicated")
        graph = self.graph = lift.problem
        self._attraction = attraction
        factors = graph.factor_of[graph.incidences]
        counts = np.bincount(graph.members, minlength=graph.size), graph.arities[factors] - 1
        incidences, pairs = (
            np.cumulative_sum(c, dtype=np.uint64, include_initial=True) for c in counts
        )
        self._wiring = Wiring(
            domains=graph.domains,
            incidences=incidences,
            pairs=pairs,
            own_codes=graph.codes[graph.incidences],
            places=graph.offsets[factors] if isinstance(graph, Tables) else factors,
            source_codes=np.empty(0, np.int64),
            sources=np.empty((0, 0), np.uint32),
            data=graph.data,
            mask=graph.mask if isinstance(graph, Monomials) else 0,
        )
        self._wire(lift)

    def on(self, lift: Lift) -> Self:
        """The same tables on another lift of the same graph."""
        other = copy.copy(self)
        other._wire(lift)
        return other

    def _wire(self, lift: Lift) -> None:
        self.layers, graph = lift.layers, self.graph
        self._counts_literals = type(graph) in _COUNTING_ROUTINES and lift.layers == 1
        self._sweep = (_COUNTING_ROUTINES if self._counts_literals else _ROUTINES)[type(graph)]
        self.packs_runs = products.fits(graph, lift.layers)
        sources, codes = np.empty((1, 0), np.uint32), np.empty(0, np.int64)
        if self.packs_runs or not self._counts_literals:
            sources = sites_read(lift)
            codes = graph.codes[graph.pairs[1]] if isinstance(graph, Clauses | Tables) else codes
        self._wiring = self._wiring._replace(sources=sources, source_codes=codes)
        self.sweep_cost = self._general_cost = self._cost_of_reading(self.layers, sources.shape[1])
        self._rows = colours.rows_of(lift) if colours.fits(lift) else None
        if self._rows:
            self.sweep_cost = colours.nanoseconds_per_sweep(self._rows, 1)

    def _cost_of_reading(self, layers: int, pairs: int) -> float:
        graph = self.graph
        terms = 20 * graph.size + 6 * graph.domains.sum() + 2 * len(graph.members)
        if isinstance(graph, Tables):  # each visit reads a row of each table
            terms += 2 * graph.domains[graph.members].sum()
        return float(layers * (terms + max(pairs, len(graph.members))) + 10)

    def lifted_cost(self, layers: int) -> float:
        """What `sweep_cost` would be with more layers."""
        if self._rows:
            return self.sweep_cost * layers / self.layers
        if products.fits(self.graph, layers):
            return products.nanoseconds_per_sweep(self.graph, layers)
        return self._cost_of_reading(layers, 2 * self.graph.edge_count)

    @property
    def runs_together(self) -> int:
        """How many runs cost little more than one."""
        return colours.LANES if self._rows else products.LANES if self.packs_runs else 1

    def cost_of(self, runs: int) -> float:
        """A fixed estimate of the nanoseconds that a sweep of some runs takes."""
        if self._rows and runs > 1:
            return colours.nanoseconds_per_sweep(self._rows, runs)
        if self.packs_runs and runs > 1:
            return products.nanoseconds_per_sweep(self.graph, self.layers)
        return runs * self.sweep_cost

    def start(self, seed: int, state: NDArray | None = None, stretch: int = 1) -> Run:
        """A run from the given values, or from random ones."""
        rng, domains = np.random.default_rng(seed), np.tile(self.graph.domains, self.layers)
        layers, variables = np.indices((self.layers, self.graph.size), np.uint64)
        return Run(
            (rng.integers(domains) if state is None else state).astype(np.uint16),
            ((layers << np.uint64(32)) + variables).ravel(),
            stretch,
            noise.stream_from(rng),
            np.empty(domains.max(initial=1)),
            np.empty(len(self.graph.arities) * self._counts_literals, np.int32),
        )

    def sweep(
        self, run: Run, betas: NDArray, freeze: bool = False, watcher: Watcher | None = None
    ) -> None:
        """One sweep at each β. With `freeze`, stop after one with no strictly improving move."""
        if self._rows and not freeze:
            self.sweep_together([run], betas, watcher)
        else:
            self.sweep_generally(run, betas, freeze, watcher)

    def sweep_together(self, runs: list[Run], betas: NDArray, watcher: Watcher | None) -> None:
        """The same for up to `runs_together` runs."""
        if not (self._rows or len(runs) > 1):
            self.sweep_generally(runs[0], betas, False, watcher)
            return
        states = np.array([run.state for run in runs])
        try:
            # Longer chunks than usual, since each has to pack and unpack the states.
            for done, count in in_chunks(len(betas), self.cost_of(len(runs)) / 4, watcher):
                some = betas[done : done + count]
                if self._rows:
                    colours.sweep(self._rows, states, runs[0].stream, some, self._attraction)
                else:
                    products.sweep(self._wiring, states, runs[0], some)
        finally:
            for run, state in zip(runs, states, strict=True):
                run.state[:] = state

    def sweep_generally(
        self, run: Run, betas: NDArray, freeze: bool = False, watcher: Watcher | None = None
    ) -> bool:
        """The same, by the code that takes any number of values. Returns whether the last sweep
        strictly improved any variable."""
        moving = False
        for done, count in in_chunks(len(betas), self._general_cost, watcher):
            moving = self._sweep(self._wiring, run, betas[done : done + count], freeze, np.empty(0))
            if freeze and not moving:
                break
        return moving

    def uphill_moves(self, run: Run, beta: float) -> NDArray[np.float64]:
        """Make one sweep, and return the cheapest uphill move of each site that had one."""
        gaps = np.full(len(run.state), np.inf)
        self._sweep(self._wiring, run, np.array([beta]), False, gaps)
        return gaps[np.isfinite(gaps)]
