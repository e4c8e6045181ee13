"""The methods for Ising problems. Each ends by polishing its best layer on the base problem."""

import contextlib

import numpy as np
from numpy.typing import NDArray

from mlift.compiled.threads import Watcher, in_chunks
from mlift.dynamics.chains import Chain, SpinChain
from mlift.dynamics.spins import tempering
from mlift.dynamics.spins.engine import Engine, set_all_spins, set_spins, spins_of
from mlift.dynamics.spins.pooled import PooledEngine
from mlift.dynamics.spins.rules import METROPOLIS
from mlift.dynamics.spins.schedules import geometric_schedule
from mlift.dynamics.spins.sweeps import Batch
from mlift.dynamics.spins.temperatures import beta_range
from mlift.lifting.lift import Lift, unlifted
from mlift.problems.ising import Ising
from mlift.seeds import derive_seed
from mlift.solving.method import Method, Outcome, OutOfTime, Ring

_NANOSECONDS_FOR_A_RANDOM_ORDER = 11  # at each visit, which shows once the noise is cheap


class SpinMethod(Method):
    extra_sweeps = 12
    engine_kind: str | None = None
    own_batch_runs: int | None = None  # for a method whose runs are not the lanes of a batch

    def __init__(self, model: Ising, seed: int) -> None:
        super().__init__(model, seed)
        self.lift = unlifted(model)
        self.engine = self.base = self._new_engine()
        self.batch_runs = self.own_batch_runs or self.base.batch_runs

    def _new_engine(self) -> Engine:
        return Engine(self.lift, None, self.engine_kind)

    def _wire(self, lift: Lift) -> None:
        self.lift, self.engine = lift, self.base.on(lift)
        if self.engine.batch_runs != self.base.batch_runs:  # mutual links may not fit packed spins
            self.base, self.engine = (
                Engine(one, 64, "lanes") for one in (unlifted(self.model), lift)
            )
            self.batch_runs = self.base.batch_runs

    @property
    def sweep_cost(self) -> float:
        return self.engine.sweep_cost

    def run(self, sweeps: int, seed: int, runs: int, watcher: Watcher) -> Outcome:
        batch = self.engine.start(seed, 0, runs, self._stretch)
        if self.start is not None:
            set_all_spins(batch.state, self.start)
        with contextlib.suppress(OutOfTime):
            self._evolve(batch, sweeps, watcher)
        return self._polished(self.best_layers(batch, seed, runs), runs, sweeps, watcher)

    def _evolve(self, batch: Batch, sweeps: int, watcher: Watcher) -> None:
        """Make the sweeps of one batch. A method defines this, unless it replaces `run`."""
        raise NotImplementedError

    def best_layers(self, batch: Batch, seed: int, runs: int) -> Batch:
        """A batch on the base problem that holds the lowest layer of each run."""
        if self.engine.layers == 1:
            return batch
        chosen = self.engine.energies(batch).argmin(axis=0)
        merged = self.base.start(seed, 1, runs, self._stretch)
        merged.state[:] = 0
        for layer in np.unique(chosen):
            mask = np.packbits(chosen == layer, bitorder="little").view("<u8")
            merged.state[0] |= batch.state[layer] & mask
        return merged

    def _polished(self, batch: Batch, runs: int, sweeps: int, watcher: Watcher) -> Outcome:
        with contextlib.suppress(OutOfTime):
            self.base.cool(batch, self._polish_after(sweeps), True, lambda _: watcher(0))
        energies = self.base.energies(batch)[0, :runs]

        def state_of(run: int) -> NDArray[np.int8]:
            return spins_of(batch.state, run)[0]

        return Outcome(energies, state_of(int(energies.argmin())), state_of)


class Quench(SpinMethod):
    name, longest = "quench", 32
    rings = (Ring(4, 1.5), Ring(8, 1.0, 1.5), Ring(8, 2.0))

    def _evolve(self, batch: Batch, sweeps: int, watcher: Watcher) -> None:
        self.engine.cool(batch, sweeps, False, watcher)


class ThermalMethod(SpinMethod):
    """A method that makes Metropolis sweeps within a range of β, which it finds for the model."""

    rings = (Ring(3, 2.0),)
    pilot_hold = 8

    def __init__(self, model: Ising, seed: int) -> None:
        super().__init__(model, seed)
        self.beta_range = beta_range(model, self.base, derive_seed(seed, "temperatures"))

    def chain(self, seed: int) -> Chain:
        return SpinChain(self.engine, seed, METROPOLIS)


class Annealing(ThermalMethod):
    """Simulated annealing, with β geometric in time."""

    name = "sa"

    def _evolve(self, batch: Batch, sweeps: int, watcher: Watcher) -> None:
        # A fixed order mixes faster, but on a directed lift it falls into limit cycles.
        shuffled = self.engine.layers > 1
        for betas in self._betas(sweeps):
            self.engine.heat(batch, betas, METROPOLIS, shuffled, watcher)


class PooledAnnealing(Annealing):
    """The annealing of the default search. It uses cheaper random numbers, whose runs are not
    strictly independent, because the search needs only the best run."""

    def _new_engine(self) -> Engine:
        return PooledEngine(self.lift)

    @property
    def sweep_cost(self) -> float:
        return self.lifted_cost(self.ring.layers)

    def lifted_cost(self, layers: int) -> float:
        shuffling = _NANOSECONDS_FOR_A_RANDOM_ORDER * self.model.size * (layers > 1)
        return layers * (self.base.sweep_cost + shuffling)


class Tempering(ThermalMethod):
    """Parallel tempering over the annealing range. A run is a ladder, and keeps its best layer."""

    name, engine_kind = "pt", "lanes"
    own_batch_runs = tempering.LADDERS

    @property
    def sweep_cost(self) -> float:
        return 1.7 * self.engine.sweep_cost + 12_000  # swaps are made in Python

    def run(self, sweeps: int, seed: int, runs: int, watcher: Watcher) -> Outcome:
        betas = geometric_schedule(self.beta_range, tempering.RUNGS)
        stride = tempering.SWEEPS_BETWEEN_SWAPS
        ladders = tempering.Ladders(self.lift, self.engine, betas, seed)
        lowest, spins = np.full(runs, np.inf), np.ones((runs, self.model.size), np.int8)
        with contextlib.suppress(OutOfTime):
            for _, count in in_chunks(sweeps, self.sweep_cost, watcher):
                for done in range(0, count, stride):
                    ladders.step(min(stride, count - done))
                    self._keep_records(ladders.batch, lowest, spins)
        batch = self.base.start(seed, 1, runs, self._stretch)
        set_spins(batch.state, spins)
        return self._polished(batch, runs, sweeps, watcher)

    def _keep_records(self, batch: Batch, lowest: NDArray, spins: NDArray) -> None:
        """Update each ladder's lowest energy, and the layer that had it."""
        by_ladder = self.engine.energies(batch).T.reshape(tempering.LADDERS, -1)[: len(lowest)]
        for run in np.flatnonzero(by_ladder.min(axis=1) < lowest):
            rung, layer = divmod(by_ladder[run].argmin(), self.engine.layers)
            lowest[run] = by_ladder[run].min()
            spins[run] = spins_of(batch.state, run * tempering.RUNGS + rung)[layer]
