"""The focused searches as methods. A sweep is as many moves as the lift has sites."""

import contextlib
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mlift.compiled.threads import Watcher, in_chunks
from mlift.dynamics.factors import tabu, walk, weighting
from mlift.dynamics.focused import FocusedRule
from mlift.dynamics.sets import weighting as set_weighting
from mlift.dynamics.sets.hardcore import project
from mlift.dynamics.spins import tabu as spin_tabu
from mlift.lifting.lift import Lift, unlifted
from mlift.solving.method import Method, OutOfTime

_SITES_IN_CACHE = 30_000
_MOST_NEIGHBOURS_ON_A_LATTICE = 8
_PENALTY_RATIO = 8  # of the largest weight to the smallest difference between weights


class Focused(Method):
    first_sweeps, extra_sweeps, resumes = 4, 1, True
    rule_type: type[FocusedRule]

    def __init__(self, model: Any, seed: int) -> None:
        super().__init__(model, seed)
        self._move_cost = self.rule_type.move_cost(model)
        self._wire(unlifted(model))

    def _wire(self, lift: Lift) -> None:
        self._rule = self.rule_type(lift)

    @property
    def sweep_cost(self) -> float:
        sites = max(self.model.size, 1) * self.ring.layers
        return sites * self._move_cost * (1 + np.log10(1 + sites / _SITES_IN_CACHE))

    def _one_run(self, sweeps: float, seed: int, watcher: Watcher) -> NDArray:
        run = self._rule.start(np.random.default_rng(seed), self.start)
        sites = self.model.size * self.ring.layers
        with contextlib.suppress(OutOfTime):
            moves = int(sweeps * sites)
            for _, count in in_chunks(moves, self._move_cost, lambda n: watcher(n / sites)):
                if self._rule.move(run, count, float(self.goal)):
                    break
        return self._best_of(run.keeper.best)


class Tabu(Focused):
    name, rule_type = "tabu", tabu.Tabu

    @classmethod
    def first_share(cls, model: Any) -> float:
        return float(model.domains.sum() <= tabu.MOST_COUNTS)


class SpinTabu(Focused):
    name, rule_type = "tabu", spin_tabu.Tabu

    @classmethod
    def first_share(cls, model: Any) -> float:
        """Annealing is stopped only by weights that dwarf the differences between weights, but
        almost any real weights do that. A penalty also couples all the variables of its
        constraint, and so seldom leaves a graph as sparse as a lattice."""
        sizes = np.unique(np.abs(np.concatenate([[0], model.couplings, model.fields])))
        suits = bool(sizes[-1] >= _PENALTY_RATIO * np.diff(sizes).min(initial=np.inf))
        is_sparse = 2 * model.edge_count <= _MOST_NEIGHBOURS_ON_A_LATTICE * model.size
        return suits / (16 if is_sparse else 1)


class Walk(Focused):
    name, rule_type = "walk", walk.Walk

    @classmethod
    def first_share(cls, model: Any) -> float:
        """It knows no way to trade clauses of different weights."""
        return float((model.data == model.data[:1]).all())


class ClauseWeighting(Focused):
    name, rule_type = "weighting", weighting.Weighting


class SetWeighting(Focused):
    name, rule_type = "weighting", set_weighting.Weighting

    def _best_of(self, lifted: NDArray) -> NDArray:
        return project(self.model, [lifted.reshape(self.ring.layers, -1)])
