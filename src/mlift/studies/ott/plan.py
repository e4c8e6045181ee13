"""From the config to the jobs of the OTT study.

A point is one ensemble, one solver and one number of layers. Its other settings are chosen on one
set of lifts and runs, and reported on another.
"""

import itertools
import math
from typing import Any

from mlift.studies.ott.config import Case, OttConfig
from mlift.studies.plans import Plan, ensemble, split_into_jobs
from mlift.studies.rows import Row


def grid_for(
    layers: int, widths: list[float], drifts: list[float], sweeps: list[int]
) -> dict[str, Any]:
    """M = 1 has no width or drift to choose, so it gets more lengths, up to four times the last."""
    if layers == 1:
        between = [round(math.sqrt(low * high)) for low, high in itertools.pairwise(sweeps)]
        widths, drifts = [1.0], [0.0]
        sweeps = sorted({*sweeps, *between, 2 * sweeps[-1], 4 * sweeps[-1]})
    return {"width": widths, "drift": drifts, "sweeps": sweeps, "cold_factor": [1.0]}


class SearchPlan(Plan):
    """A plan for the rules that scan, lift and run."""

    seed: int
    _lifts: int
    _successes: int

    def scan(self, job: str) -> dict[str, Any]:
        return {"seed": self.seed, "successes": self._successes, "points": self.jobs[job]}

    def lifts(self) -> dict[str, Any]:
        return {"seed": self.seed, "lifts": self._lifts}

    def runs(self) -> dict[str, Any]:
        return self.lifts() | {"successes": self._successes}


class OttPlan(SearchPlan):
    def __init__(self, config: OttConfig, seed: int) -> None:
        self.seed, self._lifts, self._successes = seed, config.lifts, config.successes
        points = [
            _point(config, case, size, layers)
            for case in config.cases
            for size in case.sizes
            for layers in case.layers
        ]
        self.jobs = split_into_jobs(points, config.jobs_by)
        self.ensembles = {
            p["ensemble"]: ensemble(
                seed, "ott", p["family"], p["size"], p["degree"], config.instances
            )
            for p in points
        }


def _point(config: OttConfig, case: Case, size: int, layers: int) -> Row:
    grid = grid_for(layers, config.widths, config.drifts, case.sweeps)
    return {
        "ensemble": f"{case.family}{size}",
        "family": case.family,
        "size": size,
        "degree": {"rrg": 3, "sk": size, "tile": 4}[case.family],
        "solver": case.solver,
        "layers": layers,
        "operations": case.operations,
        "grid": grid | ({"cold_factor": config.cold_factors} if case.solver == "sa_cold" else {}),
    }
