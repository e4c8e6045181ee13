"""From the config to the jobs of the OTT study.

A point is one ensemble, one solver and one number of layers. Its other settings are chosen on one
set of lifts and runs, and reported on another.
"""

import itertools
import math
from collections.abc import Iterable, Sequence
from functools import cached_property
from operator import itemgetter
from typing import Any

from mlift.artifacts.steps import Settings
from mlift.studies.costs import Cost, total
from mlift.studies.ott import costs
from mlift.studies.ott.columns import Point
from mlift.studies.ott.config import Case, OttConfig
from mlift.studies.plans import DEFAULTS, Limits, Plan, ensemble
from mlift.studies.shares import Shares
from mlift.studies.splitting import Split, cut, span_of, whole


def grid_for(
    layers: int, widths: list[float], drifts: list[float], sweeps: list[int]
) -> dict[str, Any]:
    """M = 1 has no width or drift to choose."""
    ring = {"width": widths, "drift": drifts} if layers > 1 else {"width": [1.0], "drift": [0.0]}
    return ring | {"sweeps": sweeps, "hot_factor": [1.0], "cold_factor": [1.0]}


def refined(sweeps: list[int]) -> list[int]:
    between = [round(math.sqrt(low * high)) for low, high in itertools.pairwise(sweeps)]
    return sorted({*sweeps, *between})


class SearchPlan(Plan):
    """A plan for the rules that scan, lift and run."""

    _lifts: int
    _successes: int

    def _work(self, point: Point) -> costs.Work:
        return costs.work_of(point)

    def _few(self, point: Point) -> int:
        """The instances of a scan's first round. Its second has three times as many."""
        raise NotImplementedError

    def _split_up(self, points: list[Any], jobs_by: Sequence[str], apart: Sequence[str]) -> Split:
        def scanning(point: Point) -> float:
            return total(self._rounds(point)).seconds

        count, minutes = itemgetter("instances"), self.limits.job_minutes
        return Split(points, jobs_by, apart, count, self._cost, minutes, scanning)

    def _many(self, point: Point) -> int:
        return min(3 * self._few(point), point["instances"])

    def _rounds(self, point: Point) -> list[Cost]:
        many = self._many(point)
        return costs.rounds_of_scan(self._work(point), point, min(self._few(point), many), many)

    def _lift_cost(self, point: Point) -> Cost:
        return costs.of_lifts(self._work(point), point["layers"], self._lifts)

    def _run_cost(self, point: Point) -> Cost:
        return costs.of_runs(self._work(point), point["layers"], self._lifts)

    def _cost(self, point: Point) -> Cost:
        runs = self._run_cost(point)
        return runs._replace(seconds=runs.seconds + self._lift_cost(point).seconds)

    def lift_cost(self, job: str) -> Cost:
        return self.split.cost(job, self._lift_cost)

    def run_cost(self, job: str) -> Cost:
        return self.split.cost(job, self._run_cost)

    def shares(self, job: str) -> Shares:
        """Only the scan of a single point is ever spread over jobs."""
        first, *others = points = self.split.points(job)
        rounds = [one for point in points for one in self._rounds(point)]
        minutes = math.inf if others else self.limits.job_minutes
        return Shares(whole(job), rounds, first["grows"], minutes)

    def scan_cost(self, job: str) -> Cost:
        return self.shares(job).cost(job)

    def scan(self, job: str) -> dict[str, Any]:
        """A scan knows only of the instances that it uses, so that more leave it as it is."""
        points = [{**point, "instances": self._many(point)} for point in self.split.points(job)]
        few = {point["ensemble"]: self._few(point) for point in self.split.points(job)}
        effort = {"successes": self._successes, "instances": few}
        return {"seed": self.seed, "points": points} | effort | self.shares(job).settings(job)

    def references_of(self, job: str) -> list[str]:
        """Those that its scan reads."""
        needed = {point["ensemble"]: 0 for point in self.split.points(job)}
        for point in self.split.points(job):
            needed[point["ensemble"]] = max(needed[point["ensemble"]], self._many(point))
        return [
            name
            for ensemble, count in needed.items()
            for name in self.reference_files([ensemble])
            if self.references(name)["instances"][0] < count
        ]

    @cached_property
    def _scanned_apart(self) -> dict[str, int]:
        apart = (own[0] for job, own in self.jobs.items() if job not in self.split.shared)
        return {point["ensemble"]: self._many(point) for point in sorted(apart, key=self._many)}

    def _scanned(self, ensemble: str) -> int:
        return self._scanned_apart.get(ensemble, 0)

    def lifts(self, job: str | None = None) -> dict[str, Any]:
        spans = {"instances": self.split.spans(job)} if job else {}
        return {"seed": self.seed, "lifts": self._lifts} | spans

    def runs(self) -> dict[str, Any]:
        return self.lifts() | {"successes": self._successes}

    def run_files(self, ensembles: Iterable[str] | None = None) -> list[str]:
        jobs = self.jobs_on(ensembles)
        return [*(f"scan/{job}" for job in jobs), *(f"report/{n}" for n in self.split.names(jobs))]


class OttPlan(SearchPlan):
    def __init__(
        self, config: OttConfig, seed: int, limits: Limits = DEFAULTS, study: str = "ott"
    ) -> None:
        """Each `study` gets other instances."""
        self.seed, self._lifts, self._successes = seed, config.lifts, config.successes
        self._config, self.limits = config, limits
        points = [
            _point(config, case, size, layers)
            for case in config.cases
            for size in case.sizes
            for layers in case.layers
        ]
        self.split = self._split_up(points, config.jobs_by, ["family", "solver", "size", "layers"])
        # Solvers share an ensemble, which holds as many instances as any of them wants.
        self.ensembles = {
            p["ensemble"]: ensemble(
                seed, study, p["family"], p["size"], int(p["degree"]), p["instances"]
            )
            for p in sorted(points, key=lambda point: point["instances"])
        }
        self._readings: dict[str, Any] = {
            case.family: {**_point(config, case, case.sizes[-1], 1)}
            | {"seed": seed, "sweeps": case.sweeps}
            | {"operations": case.reading_operations or case.operations / 10}
            for case in config.cases
            if case.solver == "sa"
        }
        self.reading_files = [
            name
            for family in self._readings
            for name in cut(
                family, self._read(family), self._reading_cost(family), limits.job_minutes
            )
        ]

    def _few(self, point: Point) -> int:
        return self._config.scan_instances

    def readings(self, job: str) -> Settings:
        family = whole(job)
        return self._readings[family] | {"instances": span_of(job, self._read(family))}

    def _read(self, family: str) -> int:
        """The instances of its readings. The largest size may have fewer than the others."""
        return min(self._config.instances, self.count_of(self._readings[family]["ensemble"]))

    def reading_cost(self, job: str) -> Cost:
        first, stop = self.readings(job)["instances"]
        return self._reading_cost(whole(job)).times(stop - first)

    def _reading_cost(self, family: str) -> Cost:
        own = self._readings[family]
        return costs.of_readings(costs.work_of(own), len(own["sweeps"]))

    def run_files(self, ensembles: Iterable[str] | None = None) -> list[str]:
        return [*super().run_files(ensembles), *(f"readings/{n}" for n in self.reading_files)]


def _point(config: OttConfig, case: Case, size: int, layers: int) -> Point:
    grid = grid_for(layers, config.widths, config.drifts, refined(case.sweeps))
    if case.solver == "sa_cold":
        grid |= {"hot_factor": config.hot_factors, "cold_factor": config.cold_factors}
    instances = config.instances
    if size == case.sizes[-1]:
        instances = case.instances_at_largest or instances
        instances = max(instances, case.unlifted_instances or 0) if layers == 1 else instances
    return {
        "ensemble": f"{case.family}{size}",
        "family": case.family,
        "size": size,
        "degree": {"rrg": 3, "sk": size, "tile": 4}[case.family],
        "solver": case.solver,
        "layers": layers,
        "closing_sweeps": 0 if case.solver == "quench" else config.closing_sweeps,
        "instances": instances,
        "operations": case.operations,
        "grid": grid,
        "grows": True,
    }
