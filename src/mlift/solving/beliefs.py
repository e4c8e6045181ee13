"""Belief propagation as a method of the search, for every kind of model."""

import contextlib
import itertools
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mlift.compiled.threads import Watcher, in_chunks
from mlift.dynamics.descent import descent
from mlift.dynamics.factors.beliefs import Beliefs, mix
from mlift.dynamics.spins.engine import Engine
from mlift.dynamics.spins.temperatures import beta_range
from mlift.lifting.lift import unlifted
from mlift.lifting.mixing import ring_matrix
from mlift.problems.factors import FactorGraph, Inequalities, Tables
from mlift.problems.graph import Graph
from mlift.problems.ising import Ising
from mlift.reducing.tabulating import as_factors
from mlift.seeds import derive_seed
from mlift.solving.method import Method, OutOfTime, Ring, beta_for

_LARGE, _LARGE_COLOURING, _MOST_NEIGHBOURS = 3000, 800, 120
_PLAIN_SHARE = 3 / 4  # of a run's sweeps, at most
_SETTLED, _PATIENCE = 0.01, 25  # a share of the largest change so far; sweeps since that change
_FROZEN = 0.9999
_MEMBERS_IN_CACHE = 30_000


class BeliefPropagation(Method):
    """Plain BP runs at the first β until it settles, which is when it finds a hidden solution.
    Growing reinforcement then freezes the beliefs while β rises, and a descent repairs the result.
    On a lift there is a block of messages for each layer, and the mixing kernel mixes them."""

    name, first_sweeps, least_steps = "bp", 160, 60
    rings = (Ring(2, 2.0), Ring(4, 0.8, 1.5))

    def __init__(self, model: Graph, seed: int) -> None:
        super().__init__(model, seed)
        self._factors, self.beta_range = as_factors(model), _beta_range(model, seed)
        if not isinstance(model, Ising | FactorGraph):
            self.range_name = "chemical_potential_range"
        graph = self._factors.model
        reads = graph.arities**2.0  # each member of a factor reads all members, in each entry
        if isinstance(graph, Tables):
            reads *= np.diff(graph.offsets, append=len(graph.data))
        self._cost = 2e4 + 2 * reads.sum() + 8 * graph.domains[graph.members].sum()
        if not isinstance(graph, Inequalities):  # only their reads can be fetched ahead
            self._cost *= 1 + 3 * np.log10(1 + len(graph.members) / _MEMBERS_IN_CACHE)

    @classmethod
    def first_share(cls, model: Any) -> float:
        """It needs a graph with few short loops. On a small one, other methods do as well, unless
        the zeros of tables stop their moves. On spins and sets, one of its runs costs as much as
        thousands of annealing sweeps."""
        neighbours = 2 * model.edge_count / max(model.size, 1)
        is_sparse = neighbours <= min(_MOST_NEIGHBOURS, model.size / 20)
        large = _LARGE_COLOURING if isinstance(model, Inequalities) else _LARGE
        if not is_sparse or (model.size < large and not isinstance(model, Tables)):
            return 0.0
        if isinstance(model, FactorGraph):
            return 1.0
        return 1 / 16 if isinstance(model, Ising) else 1 / 4

    @property
    def sweep_cost(self) -> float:
        return float(self._cost * self.ring.layers)

    def _one_run(self, sweeps: int, seed: int, watcher: Watcher) -> NDArray:
        seed = derive_seed(seed, 0)  # so that a seed keeps its answer from release to release
        blocks = [
            Beliefs(self._factors.model, self.beta_range[0], derive_seed(seed, layer))
            for layer in range(self.ring.layers)
        ]
        with contextlib.suppress(OutOfTime):
            made = self._settle(blocks, int(_PLAIN_SHARE * sweeps), watcher)
            self._freeze(blocks, sweeps - made, watcher)
        states = [self._factors.restore(block.likeliest()) for block in blocks]
        state, steps = min(states, key=self.model.energy), 1 + self._polish_after(sweeps)
        with contextlib.suppress(OutOfTime):
            for state in itertools.islice(descent(self.model, seed, state), steps):  # noqa: B007, B020
                watcher(0)
        return state

    def _settle(self, blocks: list[Beliefs], most_sweeps: int, watcher: Watcher) -> int:
        """Returns the sweeps that it made. Changes grow while a pattern emerges."""
        changes = list[float]()
        while len(changes) < most_sweeps:
            changes.append(self._sweep(blocks, 0.0, watcher))
            if changes[-1] <= _SETTLED * max(changes) or max(changes[-_PATIENCE:]) < max(changes):
                break
        return len(changes)

    def _freeze(self, blocks: list[Beliefs], sweeps: int, watcher: Watcher) -> None:
        hot, cold = self.beta_range
        for done in range(1, sweeps + 1):
            for block in blocks:
                block.cool_to(hot ** (1 - done / sweeps) * cold ** (done / sweeps))
            self._sweep(blocks, (done / sweeps) ** 2, watcher)
            if min(block.certainty() for block in blocks) > _FROZEN:
                break

    def _sweep(self, blocks: list[Beliefs], reinforcement: float, watcher: Watcher) -> float:
        size, change = self.model.size, 0.0
        sites = size * len(blocks)
        for block in blocks:
            for first, count in in_chunks(
                size, self._cost / max(size, 1), lambda n: watcher(n / sites)
            ):
                change += block.update(first, count, reinforcement)
        if len(blocks) > 1:
            mix(blocks, ring_matrix(*self.ring))
        return change


def _beta_range(model: Graph, seed: int) -> tuple[float, float]:
    """Tables start at their own probabilities. Constraints are cold enough to count as hard."""
    if isinstance(model, Ising):
        return beta_range(model, Engine(unlifted(model), None, "lanes"), seed)
    if isinstance(model, Tables):
        return 1.0, 8.0
    if isinstance(model, FactorGraph):
        costs = np.abs(model.data)  # those of monomials have signs
        soft = costs[(costs > 0) & (costs < model.hard_cost)]
        beta = beta_for(8, np.median(soft) if len(soft) else 1)
        return beta, beta
    typical = np.median(model.weights) if model.size else 1
    return beta_for(4, typical), beta_for(8, typical)
