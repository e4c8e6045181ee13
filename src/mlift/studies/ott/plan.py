"""From the config to the jobs of the OTT study.

A point is one ensemble, one solver and one number of layers. Its other settings are chosen on one
set of lifts and runs, and reported on another.
"""

import itertools
import math
from typing import Any

from mlift.studies.ott.config import Case, OttConfig
from mlift.studies.schema import Plan, split_into_jobs


def finer_and_longer(sweeps: list[int]) -> list[int]:
    """M = 1 has no width or drift to choose, so it gets more lengths, up to four times the last."""
    between = [round(math.sqrt(low * high)) for low, high in itertools.pairwise(sweeps)]
    return sorted({*sweeps, *between, *(factor * sweeps[-1] for factor in (2, 4))})


class OttPlan(Plan):
    def __init__(self, config: OttConfig, seed: int) -> None:
        self.config, self.seed = config, seed
        points = [
            self._point(case, size, layers)
            for case in config.cases
            for size in case.sizes
            for layers in case.layers
        ]
        self.jobs = split_into_jobs(points, list(config.jobs_by))
        self.ensembles = {
            point["ensemble"]: {key: point[key] for key in ("family", "size", "degree")}
            | {"seed": seed, "study": "ott", "count": config.instances}
            for point in points
        }

    def _point(self, case: Case, size: int, layers: int) -> dict[str, Any]:
        return {
            "ensemble": f"{case.family}{size}",
            "family": case.family,
            "size": size,
            "degree": {"rrg": 3, "sk": size, "tile": 4}[case.family],
            "solver": case.solver,
            "layers": layers,
            "operations": case.operations,
            "grid": {
                "width": self.config.widths if layers > 1 else [1.0],
                "drift": self.config.drifts if layers > 1 else [0.0],
                "sweeps": case.sweeps if layers > 1 else finer_and_longer(case.sweeps),
                "cold_factor": self.config.cold_factors if case.solver == "sa_cold" else [1.0],
            },
        }

    def scan(self, job: str) -> dict[str, Any]:
        return {"seed": self.seed, "successes": self.config.successes, "points": self.jobs[job]}

    def lifts(self) -> dict[str, Any]:
        return {"seed": self.seed, "lifts": self.config.lifts}

    def runs(self) -> dict[str, Any]:
        return self.lifts() | {"successes": self.config.successes}
