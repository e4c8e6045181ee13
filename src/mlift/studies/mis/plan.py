"""From the config to the jobs of the independent-set study.

Each algorithm is tuned on instances of its own. A point is one algorithm on one other instance.
"""

from typing import Any

from mlift.studies.mis.config import MisConfig
from mlift.studies.plans import Plan, ensemble, split_into_jobs


class MisPlan(Plan):
    def __init__(self, config: MisConfig, seed: int) -> None:
        self.config, self.seed = config, seed
        self.algorithms = dict(config.algorithms)
        graphs = ("graph", config.size, config.degree)
        self.ensembles = {
            "tuning": ensemble(seed, "mis tuning", *graphs, config.tuning_instances),
            "report": ensemble(seed, "mis", *graphs, config.instances),
        }
        points = [
            {"ensemble": "report", "algorithm": name, "instance": instance}
            for name in self.algorithms
            for instance in range(config.instances)
        ]
        self.jobs = split_into_jobs(points, config.jobs_by)

    def algorithms_of(self, job: str) -> list[str]:
        return sorted({point["algorithm"] for point in self.jobs[job]})

    def tuning(self, name: str) -> dict[str, Any]:
        algorithm = self.algorithms[name].model_dump(exclude={"longest_sweeps"})
        return {"seed": self.seed, "algorithm": name, "runs": self.config.tuning_runs} | algorithm

    def lifts(self, job: str) -> dict[str, Any]:
        return {"seed": self.seed, "points": self.jobs[job]}

    def runs(self, job: str) -> dict[str, Any]:
        """Run lengths double from the shortest."""
        shortest, lengths = self.config.shortest_sweeps, {}
        for name in self.algorithms_of(job):
            count = (self.algorithms[name].longest_sweeps // shortest).bit_length()
            lengths[name] = [shortest << doublings for doublings in range(count)]
        return {"seed": self.seed, "sweeps": lengths}

    def summary(self) -> dict[str, Any]:
        graphs = {"size": self.config.size, "degree": self.config.degree}
        return {"seed": self.seed, "algorithms": list(self.algorithms)} | graphs
