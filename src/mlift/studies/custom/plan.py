"""From the config to the jobs for the user's files.

A file is an ensemble of one instance. Its replicates, each with lifts and runs of its own, stand
where the OTT study has instances.
"""

from typing import Any

from mlift.studies.custom.config import CustomConfig
from mlift.studies.ott.plan import SearchPlan, grid_for
from mlift.studies.plans import split_into_jobs


class CustomPlan(SearchPlan):
    def __init__(self, config: CustomConfig, seed: int) -> None:
        self.seed, self._lifts, self._successes = seed, config.lifts, config.successes
        self.ensembles = {
            entry.label: entry.model_dump(exclude={"name", "sweeps", "effort"})
            | {"seed": seed, "replicates": config.replicates}
            for entry in config.problems
        }
        points = [
            {
                "ensemble": entry.label,
                "family": "custom",
                "solver": config.solver,
                "layers": layers,
                "effort": entry.effort or config.effort,
                "grid": grid_for(
                    layers, config.widths, config.drifts, entry.sweeps or config.sweeps
                ),
            }
            for entry in config.problems
            for layers in config.layers
        ]
        self.jobs = split_into_jobs(points, config.jobs_by)

    def summary(self) -> dict[str, Any]:
        return {"seed": self.seed, "problems": self.ensembles}
