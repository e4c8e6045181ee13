"""The methods that anneal independent sets."""

import contextlib

import numpy as np
from numpy.typing import NDArray

from mlift.compiled.threads import Watcher, in_chunks
from mlift.dynamics.chains import Chain, SetChain
from mlift.dynamics.sets.hardcore import HardCore, project
from mlift.dynamics.sets.swaps import Swaps
from mlift.lifting.lift import Lift, unlifted
from mlift.problems.graph import Graph, WeightedGraph
from mlift.solving.method import Method, OutOfTime, Ring, beta_for

_NANOSECONDS_PER_IDLE_SWEEP = 20
_SITES_IN_CACHE = 20_000  # a turn on more must not overrun a time limit
_REMOVALS_IN_A_BAND = 0.3  # of the occupied sites, in each sweep
_TIMES = np.linspace(0.01, 0.99, 50)
_EVEN_SWAPS, _WEIGHTED_SWAPS = (3, 12), (3, 60)  # β × the median weight, set on random graphs


class SetAnnealing(Method):
    """μSA, from where the set still changes freely to where it seldom loses a vertex."""

    name = "sa"
    rings = (Ring(3, 2.0),)
    range_name, pilot_hold = "chemical_potential_range", 32
    batch_runs = 2

    def __init__(self, model: Graph, seed: int) -> None:
        super().__init__(model, seed)
        self._gas = HardCore(unlifted(model), seed)
        self._greedy = self._gas.best_set()
        self._change_cost = 60 + 3 * len(model.edges) / max(model.size, 1)
        self.beta_range, self._lifted_range = (3.0, 8.0), (2.0, 7.0)
        self._weights = np.ones(1)  # of some typical members of a set
        if isinstance(model, WeightedGraph) and model.size:
            self._weights = np.quantile(model.weights[self._greedy], np.linspace(0, 1, 5))
            # From where the heaviest vertices still move, to where light ones have stopped.
            heavy, light = model.weights.max(), np.quantile(self._weights, 0.25)
            self.beta_range = self._lifted_range = (beta_for(2, heavy), beta_for(9, light))

    @classmethod
    def first_share(cls, model: Graph) -> float:
        """It seldom beats `Swapping`, but its lift is measured against it."""
        return 1 / 4

    def _wire(self, lift: Lift) -> None:
        self._gas = HardCore(lift, 0)
        if lift.layers > 1 and self.pilot_hold:
            # Layers can only come to agree while they still move.
            self.beta_range = self._lifted_range

    def cost_of(self, runs: int) -> float:
        potentials = self._potentials_at(_TIMES)
        chance = np.exp(-np.outer(potentials, self._weights)).mean()
        if isinstance(self.model, WeightedGraph) and self.model.size:  # its coins mostly fail
            chance += 0.2 * np.exp(-potentials * self.model.weights.min()).mean()
        # Layers that have parted evict each other, however cold it is.
        if self.band and self.band.part_at:
            chance = max(chance, _REMOVALS_IN_A_BAND / 2)
        return runs * self._cost(self.ring.layers, chance)

    def lifted_cost(self, layers: int) -> float:
        return self._cost(layers, _REMOVALS_IN_A_BAND)

    def _cost(self, layers: int, chance_of_removal: float) -> float:
        removals = self._greedy.sum() * layers**1.5 * chance_of_removal
        return float(_NANOSECONDS_PER_IDLE_SWEEP + 2 * removals * self._change_cost)

    def chain(self, seed: int) -> Chain:
        return SetChain(self._gas, seed)

    def _potentials_at(self, times: NDArray[np.float64]) -> NDArray[np.float64]:
        low, high = self.beta_range
        if self.band:
            return self.band.betas(high, times)
        if isinstance(self.model, WeightedGraph):
            return np.exp(np.log(low) + (np.log(high) - np.log(low)) * times)
        return low + (high - low) * times

    def _one_run(self, sweeps: int, seed: int, watcher: Watcher) -> NDArray:
        gas = self._gas.restarted(seed)
        with contextlib.suppress(OutOfTime):
            for done, count in in_chunks(sweeps, self.sweep_cost, watcher):
                gas.anneal(self._potentials_at(np.arange(done + 1, done + count + 1) / sweeps))
        return gas.best_set()


class Swapping(Method):
    """β rises geometrically, while vertices evict their neighbours."""

    name, setup_steps = "swap", 0.25
    range_name = SetAnnealing.range_name

    def __init__(self, model: Graph, seed: int) -> None:
        super().__init__(model, seed)
        typical = np.median(model.weights) if model.size else 1.0
        low, high = _WEIGHTED_SWAPS if isinstance(model, WeightedGraph) else _EVEN_SWAPS
        self.beta_range = (beta_for(low, typical), beta_for(high, typical))
        self._wire(unlifted(model))

    def _wire(self, lift: Lift) -> None:
        self._rule = Swaps(lift)

    @property
    def sweep_cost(self) -> float:
        sites = self.model.size * self.ring.layers
        return 10 + 9.0 * sites * max(self.is_timed * sites / _SITES_IN_CACHE, 1) ** 0.5

    def _one_run(self, sweeps: int, seed: int, watcher: Watcher) -> NDArray:
        hot, cold = self.beta_range
        run = self._rule.start(np.random.default_rng(seed), self.start)
        with contextlib.suppress(OutOfTime):
            for done, count in in_chunks(sweeps, self.sweep_cost, watcher):
                times = np.arange(done + 1, done + count + 1) / sweeps
                self._rule.sweep(run, hot ** (1 - times) * cold**times)
        return project(self.model, [run.keeper.best.reshape(self.ring.layers, -1)])
