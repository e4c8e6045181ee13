"""A greedy answer, and descent from it, for every kind of model without a lift.

These need only the list of each variable's neighbours or factors, so they start sooner than any
other rule. The greedy pass takes the variables with the most terms first, and gives each the value
that is best among those before it. Each later sweep gives each its best value among all.
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mlift.compiled import noise, simd
from mlift.compiled.compiling import compiled, inline
from mlift.problems.factors import Clauses, FactorGraph, Inequalities, Monomials, Tables
from mlift.problems.graph import Graph, stable_order
from mlift.problems.ising import Ising

_BUCKETS, _MEAN_BUCKET = 1024, 64  # of the queue in which vertices wait for a greedy set
_LEAD = 24  # factors between a prefetch and its use
_VARIABLES_AT_ONCE = 50_000
_TOTAL, _UNSET = range(2)


def descent(
    model: Graph,
    seed: int,
    state: NDArray | None = None,
    is_late: Callable[[], bool] = lambda: False,
) -> Iterator[NDArray]:
    """The given state or else a greedy one, and then the state after each sweep that gains.
    On factors, where a pass takes longest, it leaves out the last variables once it `is_late`."""
    stream = noise.stream_from(np.random.default_rng(seed))
    begin: Any = _on_spins if isinstance(model, Ising) else _on_sets
    begin = partial(_on_factors, is_late=is_late) if isinstance(model, FactorGraph) else begin
    state, sweep = begin(model, None if state is None else state.copy(), stream)
    yield state.copy()
    while sweep():
        yield state.copy()


def _busiest_first(degrees: NDArray) -> NDArray[np.int64]:
    return stable_order(degrees.max(initial=0) - degrees, degrees.max(initial=0))


def _on_spins(model: Ising, spins: NDArray | None, _: NDArray) -> tuple[NDArray, Callable]:
    starts, _, neighbours, edges = model.adjacency
    terms = starts, neighbours, model.couplings[edges], model.fields
    if spins is None:
        spins = np.zeros(model.size, np.int8)
        _sweep_spins(*terms, _busiest_first(np.diff(starts)), spins, 0.0)
    return spins, lambda: _sweep_spins(*terms, np.arange(model.size), spins, model.resolution)


@compiled
def _sweep_spins(
    starts: NDArray,
    neighbours: NDArray,
    couplings: NDArray,
    fields: NDArray,
    order: NDArray,
    spins: NDArray,
    resolution: float,
) -> bool:
    """A spin that feels no field flips, since a plateau often leads further down."""
    gained = False
    for site in order:
        field = fields[site]
        for bond in range(starts[site], starts[site + 1]):
            field += couplings[bond] * spins[neighbours[bond]]
        gained |= field * spins[site] < -resolution
        spins[site] = 1 if field > 0 or (field == 0 and spins[site] < 1) else -1
    return gained


def _on_sets(model: Graph, chosen: NDArray | None, stream: NDArray) -> tuple[NDArray, Callable]:
    starts, _, neighbours, _ = model.adjacency
    if chosen is None:
        typical = np.median(model.weights) if model.size else 1.0
        units = _MEAN_BUCKET * model.size / (len(neighbours) + 1) * (typical / model.weights)
        chosen, heads = np.zeros(model.size, bool), np.full(_BUCKETS, -1)
        queue = np.empty((model.size + model.edge_count, 2), np.int32)
        degrees = np.diff(starts).astype(np.int32)
        _take_least_degrees(starts, neighbours, units.clip(max=1e9), degrees, heads, queue, chosen)
    terms = starts, neighbours, model.weights, model.resolution
    return chosen, lambda: _sweep_set(*terms, chosen, stream)


@compiled
def _take_least_degrees(
    starts: NDArray,
    neighbours: NDArray,
    units: NDArray,
    degrees: NDArray,
    heads: NDArray,
    queue: NDArray,
    chosen: NDArray,
) -> None:
    """Take the vertex that blocks the fewest others for its weight, again and again. A vertex
    joins the queue anew whenever its degree falls, and has the degree −1 once it is decided."""
    for vertex in range(len(chosen)):
        bucket = int(min(degrees[vertex] * units[vertex], _BUCKETS - 1))
        queue[vertex, 0], queue[vertex, 1], heads[bucket] = vertex, heads[bucket], vertex
    lowest, count = 0, len(chosen)
    while lowest < _BUCKETS:
        if heads[lowest] < 0:
            lowest += 1
            continue
        vertex, heads[lowest] = queue[heads[lowest], 0], queue[heads[lowest], 1]
        if degrees[vertex] < 0:
            continue
        chosen[vertex], degrees[vertex] = True, -1
        for blocked in neighbours[starts[vertex] : starts[vertex + 1]]:
            simd.prefetch(neighbours, starts[blocked])
        for blocked in neighbours[starts[vertex] : starts[vertex + 1]]:
            if degrees[blocked] < 0:
                continue
            degrees[blocked] = -1
            for other in neighbours[starts[blocked] : starts[blocked + 1]]:
                if degrees[other] > 0:
                    degrees[other] -= 1
                    bucket = int(min(degrees[other] * units[other], _BUCKETS - 1))
                    queue[count, 0], queue[count, 1], heads[bucket] = other, heads[bucket], count
                    lowest, count = min(lowest, bucket), count + 1


@compiled
def _sweep_set(
    starts: NDArray,
    neighbours: NDArray,
    weights: NDArray,
    resolution: float,
    chosen: NDArray,
    stream: NDArray,
) -> bool:
    """A vertex evicts its neighbours if it outweighs them, and half the time if it ties."""
    gained = False
    for vertex in range(len(chosen)):
        if chosen[vertex]:
            continue
        gain = weights[vertex]
        for other in neighbours[starts[vertex] : starts[vertex + 1]]:
            gain -= weights[other] * chosen[other]
        if gain > 0 or (gain == 0 and noise.below(stream, 2)):
            for other in neighbours[starts[vertex] : starts[vertex + 1]]:
                chosen[other] = False
            chosen[vertex], gained = True, gained or gain > resolution
    return gained


class Factors(NamedTuple):
    domains: NDArray[np.int64]
    order: NDArray[np.int64]
    starts: NDArray[np.int64]  # variable order[i] has the places starts[i] to starts[i + 1]
    places: NDArray[np.int32]  # [place, 2]: a factor, and the variable's code in it
    offsets: NDArray[np.int64]
    data: NDArray[np.float64]
    # [factor, 2]: the sum of its members' terms, and how many of them have no value.
    counts: NDArray[np.int32]
    costs: NDArray[np.float64]  # scratch, one for each value
    mask: int  # of monomials


def _on_factors(
    model: FactorGraph, values: NDArray | None, stream: NDArray, is_late: Callable[[], bool]
) -> tuple[NDArray, Callable]:
    degrees = np.bincount(model.members, minlength=model.size)
    order, firsts = _busiest_first(degrees), np.empty(model.size, np.int32)
    starts = np.cumulative_sum(degrees[order], include_initial=True)
    firsts[order] = starts[:-1]
    places = np.empty((len(model.members), 2), np.int32)
    _fill_places(model.members, model.factor_of, model.codes, firsts, places)
    counts = np.zeros((len(model.arities), 2), np.int32)
    counts[:, _UNSET] = model.arities
    graph = Factors(
        model.domains,
        order,
        starts,
        places,
        model.offsets if isinstance(model, Tables) else np.empty(0, np.int64),
        model.data,
        counts,
        np.empty(model.domains.max(initial=1)),
        model.mask if isinstance(model, Monomials) else 0,
    )
    sweep, state = _SWEEPS[type(model)], model.blank() if values is None else values

    def one_pass(counted: bool, moves: bool) -> bool:
        gained = False
        for first in range(0, model.size, _VARIABLES_AT_ONCE):
            if (first or counted) and is_late():  # a small problem always gets its answer
                break
            last = min(first + _VARIABLES_AT_ONCE, model.size)
            gained |= sweep(graph, first, last, state, counted, moves, stream)
        return gained

    one_pass(False, values is None)
    return state, partial(one_pass, True, True)


@compiled
def _fill_places(
    members: NDArray, factors: NDArray, codes: NDArray, firsts: NDArray, places: NDArray
) -> None:
    """A counting sort by variable, which moves each of `firsts` on to that variable's end."""
    last = len(members) - 1
    for entry, variable in enumerate(members):
        simd.prefetch(firsts, members[min(entry + 2 * _LEAD, last)])
        simd.prefetch(places, 2 * firsts[members[min(entry + _LEAD, last)]])
        places[firsts[variable], 0], places[firsts[variable], 1] = factors[entry], codes[entry]
        firsts[variable] += 1


@inline
def _true_literal(code: int, value: int) -> int:
    return code == value


@inline
def _add_clause(graph: Factors, clause: int, code: int, domain: int) -> None:
    """Its weight times the chance that the unset members all fail it (Johnson, 1974)."""
    if graph.counts[clause, _TOTAL] == 0:
        graph.costs[1 - code] += graph.data[clause] / (1 << min(graph.counts[clause, _UNSET], 60))


@inline
def _colour(code: int, value: int) -> int:
    return value


@inline
def _add_inequality(graph: Factors, edge: int, code: int, domain: int) -> None:
    graph.costs[graph.counts[edge, _TOTAL]] += graph.counts[edge, _UNSET] == 1


@inline
def _step_in_table(stride: int, value: int) -> int:
    return stride * value


@inline
def _add_table(graph: Factors, table: int, stride: int, domain: int) -> None:
    entry = graph.offsets[table] + graph.counts[table, _TOTAL]
    for value in range(domain * (graph.counts[table, _UNSET] == 1)):
        graph.costs[value] += graph.data[entry + value * stride]


@inline
def _add_monomial(graph: Factors, term: int, code: int, domain: int) -> None:
    """What the value 1 adds on average over the unset members, which for spins is nothing."""
    zeros, others = graph.counts[term, _TOTAL], graph.counts[term, _UNSET] - 1
    slope = np.int64((zeros + 1) & graph.mask != 0) - np.int64(zeros & graph.mask != 0)
    if others == 0 or graph.mask != 1:
        rise = slope * graph.data[term] / (1 << min(others, 60))
        graph.costs[np.uint64(rise > 0)] += abs(rise)


def _sweep_routine(term: Callable, add_factor: Callable) -> Callable:
    @compiled
    def sweep(
        graph: Factors,
        first: int,
        end: int,
        state: NDArray,
        counted: bool,
        moves: bool,
        stream: NDArray,
    ) -> bool:
        """The values are not `counted` before the first sweep, which takes the first of equal
        values and so keeps the other colours free. Later sweeps take any."""
        gained, last = False, len(graph.places) - 1
        for rank in range(first, end):
            variable = graph.order[rank]
            places = range(graph.starts[rank], graph.starts[rank + 1])
            domain, old = graph.domains[variable], state[variable]
            for value in range(domain):
                graph.costs[value] = 0.0
            for place in places:
                ahead = graph.places[min(place + _LEAD, last), 0]
                simd.prefetch(graph.counts, 2 * ahead)
                simd.prefetch(graph.data, ahead)
                factor, code = graph.places[place, 0], graph.places[place, 1]
                graph.counts[factor, _TOTAL] -= counted * term(code, old)
                graph.counts[factor, _UNSET] += counted
                add_factor(graph, factor, code, domain)
            least, ties = np.inf, 0
            for value in range(domain * moves):
                if graph.costs[value] <= least:
                    least, ties = graph.costs[value], ties * (graph.costs[value] == least) + 1
                    if ties == 1 or (counted and noise.below(stream, ties) == 0):
                        state[variable] = value
            gained |= graph.costs[old] > least * (1 + 1e-14)
            for place in places:
                factor, code = graph.places[place, 0], graph.places[place, 1]
                graph.counts[factor, _TOTAL] += term(code, state[variable])
                graph.counts[factor, _UNSET] -= 1
        return gained

    return sweep


_SWEEPS = {
    Clauses: _sweep_routine(_true_literal, _add_clause),
    Inequalities: _sweep_routine(_colour, _add_inequality),
    Tables: _sweep_routine(_step_in_table, _add_table),
    Monomials: _sweep_routine(_true_literal, _add_monomial),
}
