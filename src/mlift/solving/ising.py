"""Annealing and quenching as methods of the search."""

import contextlib
import copy
import math
from typing import Any, Self

import numpy as np

from mlift.dynamics.engine import Engine, spins_of
from mlift.dynamics.sweeps import Batch
from mlift.lifting import mixing
from mlift.lifting.lift import draw_lift, unlifted
from mlift.problems.ising import Ising
from mlift.seeds import derive_seed
from mlift.solving.method import UNLIFTED, Outcome, OutOfTime, Ring
from mlift.solving.temperatures import beta_range
from mlift.threads import Watcher

_POLISH_SWEEPS = 100


class Quench:
    """Zero-temperature sweeps. Then each run's best layer is polished on the base problem."""

    name = "quench"
    candidates: tuple[Ring, ...] = (Ring(4, 1.5), Ring(8, 1.0, 1.5), Ring(8, 2.0))

    def __init__(self, problem: Ising, seed: int) -> None:
        self.problem, self.ring = problem, UNLIFTED
        self.engine = self.base = Engine(unlifted(problem), runs=None)
        self.batch_runs = self.base.batch_runs
        # A fully random order makes a large problem wait for memory at every visit.
        self._stretch = 32 if problem.size > 20_000 else 1
        self.resolution = problem.resolution
        self.floor = -float(np.abs(problem.couplings).sum() + np.abs(problem.fields).sum())

    @property
    def sweep_cost(self) -> float:
        return self.engine.sweep_cost

    @property
    def longest(self) -> float:
        return 32 * self.ring.layers

    def settings(self) -> dict[str, Any]:
        return {"solver": self.name, **self.ring.settings()}

    def lifted(self, ring: Ring, seed: int) -> Self:
        method = copy.copy(self)
        method.ring = ring
        method.engine = self.base.on(draw_lift(self.problem, mixing.ring(*ring), seed))
        return method

    def trivial(self) -> Outcome:
        energy = -self.problem.couplings.sum() - self.problem.fields.sum()
        return Outcome(np.array([energy]), np.ones(self.problem.size, np.int8))

    def run(self, sweeps: int, seed: int, runs: int, watcher: Watcher) -> Outcome:
        batch = self.engine.start(seed, 0, runs, self._stretch)
        with contextlib.suppress(OutOfTime):
            self._evolve(batch, sweeps, watcher)
        if self.engine.layers > 1:
            batch = self._best_layers(batch, seed, runs)
        with contextlib.suppress(OutOfTime):
            self.base.cool(batch, _POLISH_SWEEPS, True, lambda _: watcher(0))
        energies = self.base.energies(batch)[0, :runs]
        return Outcome(energies, spins_of(batch.state, int(energies.argmin()))[0])

    def _evolve(self, batch: Batch, sweeps: int, watcher: Watcher) -> None:
        self.engine.cool(batch, sweeps, False, watcher)

    def _best_layers(self, batch: Batch, seed: int, runs: int) -> Batch:
        """A batch on the base problem that holds the lowest layer of each run."""
        chosen = self.engine.energies(batch).argmin(axis=0)
        merged = self.base.start(seed, 1, runs, self._stretch)
        merged.state[:] = 0
        for layer in np.unique(chosen):
            mask = np.packbits(chosen == layer, bitorder="little").view("<u8")
            merged.state[0] |= batch.state[layer] & mask
        return merged


class Annealing(Quench):
    """Metropolis sweeps with β geometric in time, before the same polish."""

    name = "sa"
    candidates = (Ring(2, 2.0), Ring(3, 2.0), Ring(4, 1.5))

    def __init__(self, problem: Ising, seed: int) -> None:
        super().__init__(problem, seed)
        self.beta_range = beta_range(problem, self.base, derive_seed(seed, "temperatures"))

    @property
    def longest(self) -> float:
        return math.inf

    def settings(self) -> dict[str, Any]:
        return super().settings() | {"beta_range": list(self.beta_range)}

    def _evolve(self, batch: Batch, sweeps: int, watcher: Watcher) -> None:
        hot, cold = np.log(self.beta_range)
        betas = np.exp(np.linspace(hot, cold, sweeps))
        # A fixed order mixes faster, but on a directed lift it falls into limit cycles.
        self.engine.heat(batch, betas, True, shuffled=self.engine.layers > 1, watcher=watcher)
