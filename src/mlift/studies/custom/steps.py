"""The steps of the OTT study, made with the methods of `solve` in place of the paper's dynamics."""

import itertools
from collections.abc import Iterator
from typing import Any

from mlift.lifting import mixing
from mlift.lifting.lift import Lift, draw_lift
from mlift.problems.graph import Graph
from mlift.seeds import derive_seed
from mlift.solving.agreement import Band
from mlift.solving.catalogue import method_for
from mlift.solving.method import Ring, unwatched
from mlift.studies.ensembles import Ensembles
from mlift.studies.ott.trials import Outcome, Trials
from mlift.studies.references import Annealer
from mlift.studies.rows import Row
from mlift.studies.steps import Settings

_LEAST_COOLING = 0.7  # a first β over the last


class SolverTrials(Trials):
    """The runs that `mlift.solve` makes, with its temperatures and its final polish."""

    def __init__(self, problem: Any, solver: str, seed: int) -> None:
        self.problem, self.method = problem, method_for(problem, solver, seed)
        self._seed, self._bands = seed, dict[Ring, Band | None]()

    def _band_of(self, ring: Ring) -> Band | None:
        """From a lift of the pilot's own, so that the scan and the report have the same."""
        if ring not in self._bands:
            seed = derive_seed(self._seed, "band", ring)
            method = self.method.on(draw_lift(self.problem, mixing.ring(*ring), seed), ring)
            self._bands[ring] = method.with_own_temperatures(seed, unwatched).band
        return self._bands[ring]

    def _batches(self, lift: Lift, cell: Row, seed: int) -> Iterator[dict[str, Outcome]]:
        ring = Ring(int(cell["layers"]), float(cell["width"]), float(cell["drift"]))
        method = self.method.on(lift, ring).in_band(self._band_of(ring))
        if cell["cold_factor"] != 1:
            cold = cell["cold_factor"] * method.beta_range[1]
            method = method.with_range((min(method.beta_range[0], _LEAST_COOLING * cold), cold))
        for number in itertools.count():
            batch_seed = derive_seed(seed, number)
            outcome = method.run(cell["sweeps"], batch_seed, method.batch_runs, unwatched)
            yield {"quenched": Outcome(outcome.energies, outcome.best)}


def solver_trials(problem: Any, cell: Row, instance: int, seed: int) -> Trials:
    """All replicates of a file have the same temperatures."""
    return SolverTrials(problem, cell["solver"], derive_seed(seed, "custom", cell["ensemble"]))


def solver_annealer(problem: Graph, seed: int) -> Annealer:
    method = method_for(problem, None, seed)
    return lambda sweeps, seed: method.run(sweeps, seed, method.batch_runs, unwatched)[:2]


def with_budgets(settings: Settings, ensembles: Ensembles) -> Settings:
    """Give each point its file's size and mean degree, and turn its effort, which is in estimated
    seconds, into operations."""
    points = [_with_budget(point, ensembles[point["ensemble"]][0]) for point in settings["points"]]
    return settings | {"points": points}


def _with_budget(point: Row, problem: Any) -> Row:
    method, edges = method_for(problem, point["solver"], 0), 2 * problem.edge_count
    operations = point["effort"] * 1e9 / method.sweep_cost * method.batch_runs * edges
    return point | {"size": problem.size, "degree": edges / problem.size, "operations": operations}
