"""From the config to the jobs of the independent-set study.

Each algorithm is tuned on instances of its own. A point is one algorithm on one other instance.
"""

from typing import Any

from mlift.studies.costs import Cost, total
from mlift.studies.mis.columns import Point
from mlift.studies.mis.config import MisConfig
from mlift.studies.mis.costs import Costs
from mlift.studies.mis.efforts import runs_at
from mlift.studies.plans import DEFAULTS, Limits, Plan, ensemble
from mlift.studies.shares import Shares
from mlift.studies.splitting import MANY_INSTANCES, Split, is_cheap, whole

_APART = ["algorithm", "instance"]
Runs = dict[int, list[int]]  # by length: the number of the first run, and that after the last


class MisPlan(Plan):
    def __init__(
        self, config: MisConfig, seed: int, limits: Limits = DEFAULTS, study: str = "mis"
    ) -> None:
        """Each `study` gets other graphs."""
        self.config, self.seed, self.limits = config, seed, limits
        self.algorithms = dict(config.algorithms)
        self._costs = {name: Costs(config, name) for name in self.algorithms}
        graphs = ("graph", config.size, config.degree)
        self.ensembles = {
            "tuning": ensemble(seed, f"{study} tuning", *graphs, config.tuning_instances),
            "report": ensemble(seed, study, *graphs, config.instances),
        }
        points: list[Point] = [
            {"ensemble": "report", "algorithm": name, "instance": instance}
            for name in self.algorithms
            for instance in range(config.instances)
        ]
        # A point has one instance. With many, each has its own jobs however cheap it is.
        jobs_by = _APART if config.instances >= MANY_INSTANCES else config.jobs_by
        each = {name: self._run_cost(name, self._runs(name)) for name in self.algorithms}
        self.split = Split(
            points, jobs_by, _APART, lambda _: 1, lambda p: each[p["algorithm"]], limits.job_minutes
        )

    def algorithms_of(self, job: str) -> list[str]:
        return sorted({point["algorithm"] for point in self.split.points(job)})

    def shares(self, job: str) -> Shares:
        name = whole(job)
        return Shares(name, self._costs[name].rounds_of_tuning(), True, self.limits.job_minutes)

    def tuning_cost(self, job: str) -> Cost:
        return self.shares(job).cost(job)

    def tuning(self, job: str) -> dict[str, Any]:
        name = whole(job)
        algorithm = self.algorithms[name]
        stage = algorithm.synchronise
        fixed = {
            "algorithm": name,
            "layers": algorithm.layers,
            "wiring": algorithm.wiring,
            "replicas": algorithm.replicas,
            "synchronising_sweeps": stage.sweeps if stage else 0,
            "synchronising_from": stage.lowest_potential if stage else 0.0,
            "synchronising_to": stage.highest_potential if stage else 0.0,
        }
        grids = {"lowest_potentials", "highest_potentials", "widths", "gammas", "tuning_sweeps"}
        return (
            {"seed": self.seed, "fixed": fixed}
            | {"tuning_runs": algorithm.tuning_runs or self.config.tuning_runs}
            | self.config.model_dump(include={"shortest_sweeps", "most_runs"})
            | algorithm.model_dump(include=grids)
            | self.shares(job).settings(job)
        )

    def lifts(self, job: str) -> dict[str, Any]:
        return {"seed": self.seed, "points": self.split.points(job)}

    def lift_cost(self, job: str) -> Cost:
        return self.split.cost(job, lambda point: self._costs[point["algorithm"]].lift())

    def run_names(self) -> list[str]:
        """Each long anneal is a job, named as in …@512000-3 after its length and its number. A
        longer run then keeps those, though it adds runs at every length."""
        names = []
        for job in self.jobs:
            runs = {} if job in self.split.shared else self._long_runs(*self.algorithms_of(job))
            names += [f"{job}@short"] if runs else [job]
            names += [f"{job}@{sweeps}-{run}" for sweeps in runs for run in range(*runs[sweeps])]
        return names

    def runs(self, job: str) -> dict[str, Any]:
        return self.efforts(self.algorithms_of(job), job)

    def efforts(self, algorithms: list[str], job: str) -> dict[str, Any]:
        runs = {name: self._runs(name, job.partition("@")[2]) for name in algorithms}
        efforts = {name: {"sweeps": [*own], "runs": [*own.values()]} for name, own in runs.items()}
        return {"seed": self.seed, "size": self.config.size, "algorithms": efforts}

    def run_cost(self, job: str) -> Cost:
        part = job.partition("@")[2]
        names = (point["algorithm"] for point in self.split.points(job))
        return total(self._run_cost(name, self._runs(name, part)) for name in names)

    def _runs(self, name: str, part: str = "") -> Runs:
        """Lengths double from the shortest, and a fit needs four."""
        own, shortest = self.algorithms[name], self.config.shortest_sweeps
        count = max((own.longest_sweeps // shortest).bit_length(), 4)
        lengths = [shortest << doublings for doublings in range(count)]
        most = self.config.most_runs if own.replicas == 1 else own.runs
        runs = {sweeps: [0, runs_at(sweeps, lengths[-1], own.runs, most)] for sweeps in lengths}
        if part == "short":
            return {sweeps: runs[sweeps] for sweeps in runs if sweeps not in self._long_runs(name)}
        if part:
            sweeps, run = map(int, part.split("-"))
            return {sweeps: [range(*runs[sweeps])[run], run + 1]}
        return runs

    def _long_runs(self, name: str) -> Runs:
        """Tempering passes through all lengths in one run. The shortest anneals stay together."""
        later = list(self._runs(name).items())[1:] if self.algorithms[name].replicas == 1 else []
        costs, minutes = self._costs[name], self.limits.job_minutes
        return {n: runs for n, runs in later if not is_cheap(costs.runs(n, 1).seconds, minutes)}

    def _run_cost(self, name: str, runs: Runs) -> Cost:
        lengths = list(runs)[-1:] if self.algorithms[name].replicas > 1 else runs
        each = [self._costs[name].runs(n, runs[n][1] - runs[n][0]) for n in lengths]
        return total(each)._replace(megabytes=each[0].megabytes)

    def design(self) -> dict[str, Any]:
        """What the measurements keep as their parameters."""
        graphs = {"size": self.config.size, "degree": self.config.degree}
        return {"seed": self.seed, "algorithms": list(self.algorithms)} | graphs
