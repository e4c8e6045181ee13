"""The hard-core gas as a method of the search."""

import contextlib
import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mlift.dynamics.sets.hardcore import HardCore
from mlift.lifting.lift import Lift, unlifted
from mlift.problems.graph import Graph
from mlift.solving.method import Method, Outcome, OutOfTime, Ring
from mlift.threads import Watcher, in_chunks

_NANOSECONDS_PER_IDLE_SWEEP = 20


class SetAnnealing(Method):
    """μSA, from where the set still changes freely to where it seldom loses a vertex."""

    name = "sa"
    candidates = (Ring(2, 2.0), Ring(3, 2.0))
    batch_runs = 2

    def __init__(self, model: Graph, seed: int) -> None:
        super().__init__(model, seed)
        self.floor = -float(model.size)
        self._gas = HardCore(unlifted(model), seed)
        self._greedy = self._gas.best_set()
        self._change_cost = 60 + 3 * len(model.edges) / max(model.size, 1)
        self._potentials = (3.0, 8.0)

    def _wire(self, lift: Lift) -> None:
        self._gas = HardCore(lift, 0)
        if lift.layers > 1:
            self._potentials = (2.0, 7.0)  # layers can only come to agree while they still move

    @property
    def sweep_cost(self) -> float:
        low, high = self._potentials
        removals = self._greedy.sum() * self.ring.layers**1.5 * math.exp(-low) / (high - low)
        return self.batch_runs * (_NANOSECONDS_PER_IDLE_SWEEP + 2 * removals * self._change_cost)

    def settings(self) -> dict[str, Any]:
        return super().settings() | {"chemical_potential_range": list(self._potentials)}

    def trivial(self) -> NDArray[np.bool_]:
        return self._greedy

    def run(self, sweeps: int, seed: int, runs: int, watcher: Watcher) -> Outcome:
        (low, high), sets = self._potentials, []
        for run in range(runs):
            gas = self._gas.restarted(seed ^ run)
            with contextlib.suppress(OutOfTime):
                for done, count in in_chunks(sweeps, self.sweep_cost, lambda n: watcher(n / runs)):
                    gas.anneal(low + (high - low) * np.arange(done + 1, done + count + 1) / sweeps)
            sets.append(gas.best_set())
        return self._outcome_of(sets)
