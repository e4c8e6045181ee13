"""Parallel tempering by exchanging whole runs, for the models that have no faster way.

Neighbouring rungs a and b swap with probability min(1, exp((β_a − β_b)(E_a − E_b))).
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from mlift.dynamics.chains import Chain, chain_on
from mlift.dynamics.links import sites_read
from mlift.dynamics.spins.tempering import SWEEPS_BETWEEN_SWAPS
from mlift.lifting.lift import Lift
from mlift.problems.factors import Clauses, FactorGraph, Tables
from mlift.seeds import derive_seed


def tempered(lift: Lift, betas: NDArray[np.float64], sweeps: int, seed: int) -> NDArray:
    """The final state of the last rung, indexed by [layer, variable]."""
    rungs: list[Chain] = [chain_on(lift, derive_seed(seed, rung)) for rung in range(len(betas))]
    rng, energy = np.random.default_rng(seed), energy_on(lift)
    for step, done in enumerate(range(0, sweeps, SWEEPS_BETWEEN_SWAPS)):
        for chain, beta in zip(rungs, betas, strict=True):
            chain.sweep(np.full(min(SWEEPS_BETWEEN_SWAPS, sweeps - done), beta))
        for hot in range(step % 2, len(betas) - 1, 2):
            rise = energy(rungs[hot + 1].values()) - energy(rungs[hot].values())
            if -rng.standard_exponential() < (betas[hot + 1] - betas[hot]) * rise:
                rungs[hot], rungs[hot + 1] = rungs[hot + 1], rungs[hot]
    return rungs[-1].values()


def energy_on(lift: Lift) -> Callable[[NDArray], float]:
    """The energy of all layers together.

    Each member of a factor sees it through its own permutations, and is charged an equal share of
    what it sees. That is the Hamiltonian if the lift is unlifted or symmetric. A directed lift has
    none, and there the swaps are a heuristic.
    """
    graph = lift.problem
    if not isinstance(graph, FactorGraph):
        return lambda occupied: -float((occupied * graph.weights).sum())
    if lift.layers == 1:
        return lambda values: graph.energy(values[0])
    (readers, sources), sites, factors = graph.pairs, sites_read(lift), graph.factor_of

    def summed(terms: NDArray) -> NDArray:
        """For each layer and member, the sum over the others that it reads."""
        return np.array([np.bincount(readers, layer, len(factors)) for layer in terms], np.int64)

    def energy(values: NDArray) -> float:
        own, read = values[:, graph.members], values.ravel()[sites]
        if isinstance(graph, Clauses):
            true = (own == graph.codes) + summed(read == graph.codes[sources])
            costs = graph.data[factors] * (true == 0)
        elif isinstance(graph, Tables):
            entries = own * graph.codes + summed(read * graph.codes[sources])
            costs = graph.data[graph.offsets[factors] + entries]
        else:
            costs = own == summed(read)
        return float((costs / graph.arities[factors]).sum())

    return energy
