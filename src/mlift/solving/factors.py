"""The methods for factor graphs. Each ends by polishing its best layer on the base problem."""

import contextlib
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from mlift.compiled.threads import Watcher
from mlift.dynamics.chains import Chain, FactorChain
from mlift.dynamics.factors.heat_bath import HeatBath, Run
from mlift.lifting.lift import Lift, unlifted
from mlift.problems.factors import FactorGraph
from mlift.problems.ising import Ising
from mlift.reducing.products import as_polynomial, has_products
from mlift.seeds import derive_seed
from mlift.solving.method import POLISH_SWEEPS, Method, Outcome, OutOfTime, Ring, beta_for

_PILOT_SITES = 100_000  # of a larger problem, the pilot moves only a sample
_PACKED_POLISH_SWEEPS = 12  # packed runs cannot stop one by one, and nearly all freeze sooner
_SWEEPS_TO_FINISH_A_BATCH = 80  # packed runs are started and scored one by one
_POLISH = np.full(POLISH_SWEEPS, np.inf)


class FactorMethod(Method):
    def __init__(self, model: FactorGraph, seed: int) -> None:
        super().__init__(model, seed)
        self.bath = self.base = HeatBath(unlifted(model))
        self.batch_runs = max(self.base.runs_together, 2)
        if self.base.packs_runs:
            self.extra_sweeps = _SWEEPS_TO_FINISH_A_BATCH

    def _wire(self, lift: Lift) -> None:
        self.bath = self.base.on(lift)
        if self.base.packs_runs and not self.bath.packs_runs:
            self.batch_runs, self.extra_sweeps = 2, Method.extra_sweeps

    @property
    def fewest_runs(self) -> int:
        """Packed runs cost little more than one."""
        return self.batch_runs if self.bath.packs_runs else super().fewest_runs

    def cost_of(self, runs: int) -> float:
        return self.bath.cost_of(runs)

    def lifted_cost(self, layers: int) -> float:
        return self.base.lifted_cost(layers)

    def run(self, sweeps: int, seed: int, runs: int, watcher: Watcher) -> Outcome:
        states, together = [], self.bath.runs_together
        share = min(together, runs) / runs
        for first in range(0, runs, together):
            numbers = range(first, min(first + together, runs))
            group = [
                self.bath.start(seed ^ number, self.start, self._stretch) for number in numbers
            ]
            with contextlib.suppress(OutOfTime):
                for betas in self._betas(sweeps):
                    self.bath.sweep_together(group, betas, lambda count: watcher(count * share))
            if self.bath.layers > 1:
                for place, number in enumerate(numbers):
                    best = self._best_of(group[place].state)
                    group[place] = self.base.start(derive_seed(seed, number), best, self._stretch)
            self._polish(group, sweeps, watcher)
            states += [run.state for run in group]
        return self.outcome_of(states)

    def _polish(self, runs: list[Run], sweeps: int, watcher: Watcher) -> None:
        betas = _POLISH[: self._polish_after(sweeps)]
        if self.base.packs_runs and len(runs) > _PACKED_POLISH_SWEEPS:
            with contextlib.suppress(OutOfTime):
                self.base.sweep_together(runs, betas[:_PACKED_POLISH_SWEEPS], lambda _: watcher(0))
            return
        for run in runs:
            with contextlib.suppress(OutOfTime):
                self.base.sweep(run, betas, True, lambda _: watcher(0))


class FactorQuench(FactorMethod):
    name, longest = "quench", 32
    rings = (Ring(2, 2.0), Ring(3, 2.0), Ring(5, 1.0, 1.5))

    def _betas(self, sweeps: int) -> Iterator[NDArray[np.float64]]:
        return (np.full(min(2**20, sweeps - first), np.inf) for first in range(0, sweeps, 2**20))


class FactorAnnealing(FactorMethod):
    """β rises geometrically, from the scale of moves in a random state to well below that of the
    smallest moves out of a local minimum."""

    name = "sa"
    rings = (Ring(3, 2.0),)
    pilot_hold = 8

    def __init__(self, model: FactorGraph, seed: int) -> None:
        super().__init__(model, seed)
        run = self.base.start(derive_seed(seed, "temperatures"))
        run = run._replace(order=run.order[:: model.size // _PILOT_SITES + 1].copy())
        random_moves = self.base.uphill_moves(run, 0.0)
        self.base.sweep(run, _POLISH[:10], freeze=True)
        final_moves = self.base.uphill_moves(run, np.inf)
        moves = np.concatenate([random_moves, final_moves, [1.0] * (len(random_moves) == 0)])
        hot = beta_for(2, (random_moves if len(random_moves) else moves).mean())
        self.beta_range = (hot, max(beta_for(10, np.quantile(moves, 0.1)), 4 * hot))

    def chain(self, seed: int) -> Chain:
        return FactorChain(self.bath, seed)


class Products(Method):
    """Annealing of the polynomial that a QUBO's penalties stand for."""

    name, runs_on_lifts = "products", False
    least_steps = 100  # the polynomial is found in plain Python

    def __init__(self, model: Ising, seed: int) -> None:
        super().__init__(model, seed)
        self._polynomial = as_polynomial(model)
        self._annealing = FactorAnnealing(self._polynomial.model, seed)

    @classmethod
    def first_share(cls, model: Ising) -> float:
        return float(has_products(model))

    @property
    def sweep_cost(self) -> float:
        return self._annealing.cost_of(1)

    def run(self, sweeps: int, seed: int, runs: int, watcher: Watcher) -> Outcome:
        found = self._annealing.run(sweeps, seed, runs, watcher).lowest(runs)
        return self.outcome_of(list(map(self._polynomial.restore, found)))
