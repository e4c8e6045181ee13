"""The focused searches as methods. A sweep is as many moves as the lift has sites."""

import contextlib
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mlift.dynamics.factors import tabu, walk, weighting
from mlift.dynamics.focused import FocusedRule
from mlift.dynamics.sets import weighting as set_weighting
from mlift.dynamics.sets.hardcore import project
from mlift.dynamics.spins import tabu as spin_tabu
from mlift.seeds import derive_seed
from mlift.solving.method import Outcome, OutOfTime
from mlift.solving.rival import Rival
from mlift.threads import Watcher, in_chunks

_SITES_IN_CACHE = 30_000


class Focused(Rival):
    rule_type: type[FocusedRule]

    def __init__(self, model: Any, seed: int) -> None:
        super().__init__(model, seed)
        self._move_cost = self.rule_type.move_cost(model)

    @property
    def sweep_cost(self) -> float:
        sites = max(self.model.size, 1) * self.ring.layers
        return sites * self._move_cost * (1 + np.log10(1 + sites / _SITES_IN_CACHE))

    def run(self, sweeps: int, seed: int, runs: int, watcher: Watcher) -> Outcome:
        seeds = [derive_seed(seed, number) for number in range(runs)]
        return self._outcome_of([self._one_run(sweeps, each, watcher) for each in seeds])

    def _one_run(self, sweeps: int, seed: int, watcher: Watcher) -> NDArray:
        run = self.rule.start(np.random.default_rng(seed))
        sites = self.model.size * self.ring.layers
        chunks = in_chunks(sweeps * sites, self._move_cost, lambda moves: watcher(moves / sites))
        with contextlib.suppress(OutOfTime):
            for _, moves in chunks:
                if self.rule.move(run, moves, float(self.goal)):
                    break
        return self._best_of(run.keeper.best.reshape(self.ring.layers, -1))

    def _best_of(self, layers: NDArray) -> NDArray:
        return min(layers.astype(np.uint16), key=self.model.energy)


class Tabu(Focused):
    name, rule_type = "tabu", tabu.Tabu


class SpinTabu(Focused):
    name, rule_type = "tabu", spin_tabu.Tabu

    def _best_of(self, layers: NDArray) -> NDArray:
        return min(layers, key=self.model.energy).copy()

    @classmethod
    def rivals_annealing(cls, model: Any) -> bool:
        return False


class Walk(Focused):
    name, rule_type = "walk", walk.Walk

    @classmethod
    def rivals_annealing(cls, model: Any) -> bool:
        """It knows no way to trade clauses of different weights."""
        return bool((model.data == model.data[:1]).all())


class ClauseWeighting(Focused):
    name, rule_type = "weighting", weighting.Weighting


class SetWeighting(Focused):
    name, rule_type = "weighting", set_weighting.Weighting

    def _best_of(self, layers: NDArray) -> NDArray:
        return project(self.model, [layers])
