"""The hard-core gas as a method of the search."""

import contextlib
import copy
import math
from typing import Any, Self

import numpy as np

from mlift.dynamics.hardcore import HardCore
from mlift.lifting import mixing
from mlift.lifting.lift import draw_lift, unlifted
from mlift.problems.graph import Graph
from mlift.solving.method import UNLIFTED, Outcome, OutOfTime, Ring
from mlift.threads import Watcher, in_chunks

_NANOSECONDS_PER_IDLE_SWEEP = 20


class SetAnnealing:
    """μSA, from where most vertices are blocked to where the set seldom loses even one."""

    candidates: tuple[Ring, ...] = (Ring(2, 2.0), Ring(3, 2.0))
    batch_runs = 2
    longest = math.inf
    resolution = 0.0

    def __init__(self, graph: Graph, seed: int) -> None:
        self.graph, self.ring = graph, UNLIFTED
        self.floor = -float(graph.size)
        self._gas = HardCore(unlifted(graph), seed)
        self._greedy = self._gas.best_set()
        self._set_size = max(int(self._greedy.sum()), 1)
        self._change_cost = 60 + 3 * len(graph.edges) / max(graph.size, 1)
        self._potentials = (3.0, 8.0)

    @property
    def sweep_cost(self) -> float:
        low, high = self._potentials
        removals = self._set_size * self.ring.layers**1.5 * math.exp(-low) / (high - low)
        return self.batch_runs * (_NANOSECONDS_PER_IDLE_SWEEP + 2 * removals * self._change_cost)

    def settings(self) -> dict[str, Any]:
        potentials = {"chemical_potential_range": list(self._potentials)}
        return {"solver": "sa", **self.ring.settings(), **potentials}

    def lifted(self, ring: Ring, seed: int) -> Self:
        method = copy.copy(self)
        method.ring = ring
        method._gas = HardCore(draw_lift(self.graph, mixing.ring(*ring), seed), seed)
        method._potentials = (2.0, 7.0)  # layers can only come to agree while they still move
        return method

    def trivial(self) -> Outcome:
        return Outcome(np.array([-float(self._greedy.sum())]), self._greedy)

    def run(self, sweeps: int, seed: int, runs: int, watcher: Watcher) -> Outcome:
        (low, high), sets = self._potentials, []
        for run in range(runs):
            gas = self._gas.restarted(seed ^ run)
            with contextlib.suppress(OutOfTime):
                for done, count in in_chunks(sweeps, self.sweep_cost, lambda n: watcher(n / runs)):
                    gas.anneal(low + (high - low) * np.arange(done + 1, done + count + 1) / sweeps)
            sets.append(gas.best_set())
        return Outcome(-np.sum(sets, axis=1, dtype=float), max(sets, key=np.count_nonzero))
