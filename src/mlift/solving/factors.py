"""The methods for factor graphs. Each ends by polishing its best layer on the base problem."""

import contextlib
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mlift.dynamics.factors.heat_bath import HeatBath
from mlift.lifting.lift import Lift, unlifted
from mlift.problems.factors import FactorGraph
from mlift.seeds import derive_seed
from mlift.solving.method import POLISH_SWEEPS, Method, Outcome, OutOfTime, Ring, geometric
from mlift.threads import Watcher

_POLISH = np.full(POLISH_SWEEPS, np.inf)


class FactorQuench(Method):
    name = "quench"
    candidates = (Ring(2, 2.0), Ring(3, 2.0), Ring(5, 1.0, 1.5))
    batch_runs = 2

    def __init__(self, model: FactorGraph, seed: int) -> None:
        super().__init__(model, seed)
        self.bath = self.base = HeatBath(unlifted(model))

    def _wire(self, lift: Lift) -> None:
        self.bath = self.base.on(lift)

    @property
    def sweep_cost(self) -> float:
        return self.batch_runs * self.bath.sweep_cost

    def trivial(self) -> NDArray[np.uint16]:
        return np.zeros(self.model.size, np.uint16)

    def _schedule(self, sweeps: int) -> NDArray[np.float64]:
        return np.full(sweeps, np.inf)

    def run(self, sweeps: int, seed: int, runs: int, watcher: Watcher) -> Outcome:
        betas, states = self._schedule(sweeps), []
        for number in range(runs):
            run = self.bath.start(seed ^ number)
            with contextlib.suppress(OutOfTime):
                self.bath.sweep(run, betas, watcher=lambda count: watcher(count / runs))
            if self.bath.layers > 1:
                best = min(run.state.reshape(self.bath.layers, -1), key=self.model.energy)
                run = self.base.start(derive_seed(seed, number), best)
            with contextlib.suppress(OutOfTime):
                self.base.sweep(run, _POLISH, True, lambda _: watcher(0))
            states.append(run.state)
        return self._outcome_of(states)


class FactorAnnealing(FactorQuench):
    """β rises geometrically, from the scale of moves in a random state to well below that of the
    smallest moves out of a local minimum."""

    name = "sa"

    def __init__(self, model: FactorGraph, seed: int) -> None:
        super().__init__(model, seed)
        run = self.base.start(derive_seed(seed, "temperatures"))
        random_moves = self.base.uphill_moves(run, 0.0)
        self.base.sweep(run, _POLISH[:10], freeze=True)
        final_moves = self.base.uphill_moves(run, np.inf)
        moves = np.concatenate([random_moves, final_moves, [1.0] * (len(random_moves) == 0)])
        hot = 2 / (random_moves if len(random_moves) else moves).mean()
        self.beta_range = (float(hot), float(max(10 / np.quantile(moves, 0.1), 4 * hot)))

    def settings(self) -> dict[str, Any]:
        return super().settings() | {"beta_range": list(self.beta_range)}

    def _schedule(self, sweeps: int) -> NDArray[np.float64]:
        return geometric(self.beta_range, sweeps)
