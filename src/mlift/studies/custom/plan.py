"""From the config to the jobs for the user's files.

A file is an ensemble of one instance. Its replicates, each with lifts and runs of its own, stand
where the OTT study has instances.
"""

from typing import Any

from mlift.studies.custom.config import CustomConfig, UserFile
from mlift.studies.ott.plan import SearchPlan, grid_for, refined
from mlift.studies.plans import split_into_jobs

_ENDS_OF_ANNEALING = [0.35, 0.6, 1.0]  # times the last β of `solve`


class CustomPlan(SearchPlan):
    def __init__(self, config: CustomConfig, seed: int) -> None:
        self.seed, self._lifts, self._successes = seed, config.lifts, config.successes
        self._scan_instances = -(-config.replicates // 3)
        self.ensembles = {
            entry.label: entry.model_dump(exclude={"name", "solver", "sweeps", "effort"})
            | {"seed": seed, "replicates": config.replicates, "files": entry.files}
            for entry in config.problems
        }
        points = [
            {
                "ensemble": entry.label,
                "family": "custom",
                "solver": entry.solver or config.solver,
                "layers": layers,
                "effort": entry.effort or config.effort,
                "closing_sweeps": 0,
                "instances": config.replicates,
                "grid": _grid(config, entry, layers),
                "grows": False,
            }
            for entry in config.problems
            for layers in config.layers
        ]
        self.jobs = split_into_jobs(points, config.jobs_by)

    def warnings(self) -> list[str]:
        """A line for each ring of the user's grid that the scan leaves out."""
        from mlift.lifting.copies import ring_is_copies  # compiled, and slow to import

        rings = {
            (point["layers"], width, drift)
            for points in self.jobs.values()
            for point in points
            for width in point["grid"]["width"]
            for drift in point["grid"]["drift"]
        }
        return [
            "mlift: warning: custom leaves out {} layers at width {:g} and drift {:g}: one "
            "permutation takes nearly every edge, so that is no lift".format(*ring)
            for ring in sorted(rings)
            if ring_is_copies(*ring)
        ]

    def summary(self) -> dict[str, Any]:
        return {"seed": self.seed, "problems": self.ensembles}


def _grid(config: CustomConfig, entry: UserFile, layers: int) -> dict[str, Any]:
    """A user's grid does not grow, so M = 1 gets lengths that cost as much as a lift's longest. A
    lift finds its own temperatures, so M = 1 may choose where its annealing ends."""
    sweeps = entry.sweeps or config.sweeps
    if layers > 1:
        return grid_for(layers, config.widths, config.drifts, sweeps)
    grid = grid_for(1, [], [], [*refined(sweeps), 2 * sweeps[-1], 4 * sweeps[-1]])
    anneals = (entry.solver or config.solver) == "sa"
    return grid | {"cold_factor": _ENDS_OF_ANNEALING} if anneals else grid
