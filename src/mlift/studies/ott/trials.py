"""Counting how often runs of fixed length end at the lowest energy."""

import itertools
from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from mlift.analysis.ground_states import Best
from mlift.dynamics.engine import Engine, spins_of
from mlift.dynamics.runs import follow_schedule
from mlift.dynamics.schedules import linear_schedule, paper_beta_range
from mlift.lifting.lift import Lift, unlifted
from mlift.seeds import derive_seed
from mlift.solving.catalogue import method_for
from mlift.solving.method import Outcome, Ring, unwatched
from mlift.studies.rows import Row

_MANY_RUNS = 512


class Tally(NamedTuple):
    runs: int
    best: Best


class Trials(ABC):
    """Runs on one instance."""

    problem: Any

    def count(
        self, lift: Lift, cell: Row, seed: int, runs: float, goal: float = -np.inf, enough: int = 0
    ) -> Tally:
        """Make `runs` runs, rounded up to whole batches, or stop once `enough` reach `goal`."""
        best, made, tolerance = Best(np.inf, np.empty(0, np.int8), 0), 0, self.problem.resolution
        for energies, state in self._batches(lift, cell, seed):
            if energies.min() < best.energy - tolerance:
                best = Best(float(energies.min()), state, 0)
            best = best._replace(hits=best.hits + int((energies <= best.energy + tolerance).sum()))
            made += len(energies)
            if made >= runs or (best.energy <= goal + tolerance and best.hits >= enough):
                break
        return Tally(made, best)

    @abstractmethod
    def _batches(self, lift: Lift, cell: Row, seed: int) -> Iterator[Outcome]: ...


class PaperTrials(Trials):
    """The paper's dynamics. A run's result is the lowest of its layers at its end."""

    def __init__(self, problem: Any, seed: int) -> None:
        self.problem = problem
        self._engine = Engine(unlifted(problem), _MANY_RUNS)
        self._beta_range = paper_beta_range(problem, derive_seed(seed, "temperatures"))

    def _batches(self, lift: Lift, cell: Row, seed: int) -> Iterator[Outcome]:
        engine, (hot, cold) = self._engine.on(lift), self._beta_range
        if cell["solver"] == "quench":
            betas = np.full(cell["sweeps"], np.inf)
        else:
            betas = linear_schedule((hot, cold * cell["cold_factor"]), cell["sweeps"])
        for number in itertools.count():
            batch = engine.start(seed, number)
            follow_schedule(engine, batch, betas)
            energies = engine.energies(batch)
            layer, run = divmod(int(energies.argmin()), engine.batch_runs)
            yield Outcome(energies.min(axis=0), spins_of(batch.state, run)[layer])


class SolverTrials(Trials):
    """The runs that `mlift.solve` makes, with its temperatures and its final polish."""

    def __init__(self, problem: Any, solver: str, seed: int) -> None:
        self.problem, self.method = problem, method_for(problem, solver, seed)

    def _batches(self, lift: Lift, cell: Row, seed: int) -> Iterator[Outcome]:
        method = self.method.on(lift, Ring(cell["layers"], cell["width"], cell["drift"]))
        for number in itertools.count():
            yield method.run(
                cell["sweeps"], derive_seed(seed, number), method.batch_runs, unwatched
            )


def trials_for(problem: Any, cell: Row, instance: int, seed: int) -> Trials:
    """The same temperatures for all of an instance's runs, in the scan and in the report."""
    if cell["family"] == "custom":
        return SolverTrials(problem, cell["solver"], derive_seed(seed, "custom", cell["ensemble"]))
    return PaperTrials(problem, derive_seed(seed, "ott", cell["ensemble"], instance))


def with_budget(point: Row, problem: Any) -> Row:
    """For a user's file: add its size and mean degree, and turn its effort, in estimated seconds,
    into operations."""
    if "operations" in point:
        return point
    method, edges = method_for(problem, point["solver"], 0), 2 * len(problem.edges)
    operations = point["effort"] * 1e9 / method.sweep_cost * method.batch_runs * edges
    return point | {"size": problem.size, "degree": edges / problem.size, "operations": operations}
