"""Counting how often runs of fixed length end at the lowest energy."""

from typing import Any, NamedTuple

import numpy as np

from mlift.analysis.ground_states import Best
from mlift.dynamics.engine import Engine, spins_of
from mlift.dynamics.runs import follow_schedule
from mlift.dynamics.schedules import linear_schedule, paper_beta_range
from mlift.lifting.lift import Lift, unlifted
from mlift.problems.ising import Ising
from mlift.seeds import derive_seed

Row = dict[str, Any]
_MANY_RUNS = 512


class Tally(NamedTuple):
    runs: int
    best: Best


class Trials:
    """Runs on one instance. A run's result is the lowest of its layers at its end."""

    def __init__(self, problem: Ising, seed: int) -> None:
        self.problem = problem
        self._engine = Engine(unlifted(problem), _MANY_RUNS)
        self._beta_range = paper_beta_range(problem, derive_seed(seed, "temperatures"))

    def count(
        self, lift: Lift, cell: Row, seed: int, runs: float, goal: float = -np.inf, enough: int = 0
    ) -> Tally:
        """Make `runs` runs, rounded up to whole batches, or stop once `enough` reach `goal`."""
        engine, (hot, cold) = self._engine.on(lift), self._beta_range
        if cell["solver"] == "quench":
            betas = np.full(cell["sweeps"], np.inf)
        else:
            betas = linear_schedule((hot, cold * cell["cold_factor"]), cell["sweeps"])
        best, batches = Best(np.inf, np.empty(0, np.int8), 0), 0
        while batches * engine.batch_runs < runs and (best.energy > goal or best.hits < enough):
            batch = engine.start(seed, batches)
            follow_schedule(engine, batch, betas)
            energies, batches = engine.energies(batch), batches + 1
            lowest, tolerance = energies.min(), self.problem.resolution
            if lowest < best.energy - tolerance:
                layer, run = divmod(int(energies.argmin()), engine.batch_runs)
                best = Best(float(lowest), spins_of(batch.state, run)[layer], 0)
            hits = int((energies.min(axis=0) <= best.energy + tolerance).sum())
            best = best._replace(hits=best.hits + hits)
        return Tally(batches * engine.batch_runs, best)
