"""From the config to the jobs of the study `scaling`.

Its sets and spins run the steps of the studies `mis` and `ott`, with the algorithms and the grids
of those sections, on instances of their own.
"""

from typing import Any

from mlift.artifacts.steps import Settings
from mlift.studies import costs
from mlift.studies.costs import BATCH, Cost
from mlift.studies.mis.config import MisConfig
from mlift.studies.mis.plan import MisPlan
from mlift.studies.ott.config import Case
from mlift.studies.ott.plan import OttPlan
from mlift.studies.rows import combinations
from mlift.studies.scaling.config import Sample
from mlift.studies.splitting import Split

_CELLS_TRIED = 25  # by a climb, about


class ScalingPlan(OttPlan):
    """The plan of the spins, which also holds those of the `sets` and the `residuals`."""

    def __init__(self, config: Any) -> None:
        own, seed = config.scaling, config.seed
        case = Case(family="rrg", solver="sa_cold", **own.spins.model_dump(exclude={"instances"}))
        spins = config.ott.model_copy(update={"cases": [case], "instances": own.spins.instances})
        super().__init__(spins, seed, config, study="scaling")
        self.sets = {
            sample.size: MisPlan(_at(sample, own.sets.degree, config.mis), seed, config, "scaling")
            for sample in sorted(own.sets.samples, key=lambda sample: sample.size)
        }
        self._residuals, self._degree = own.residuals, own.sets.degree
        grid = {"size": own.residuals.sizes, "layers": own.residuals.layers}
        points = combinations({}, grid | {"work": own.residuals.work})
        self.residuals: Split[Settings] = Split(
            points, ["size"], [*grid, "work"], lambda _: 1, self._annealing, config.job_minutes
        )

    def sets_design(self) -> Settings:
        return {"seed": self.seed, "degree": self._degree}

    def residuals_of(self, points: list[Settings]) -> Settings:
        grids = self._residuals.model_dump(exclude={"sizes", "layers", "work"})
        closing = {"closing_sweeps": self._config.closing_sweeps}
        return {"seed": self.seed, "points": points} | closing | grids

    def _annealing(self, point: Settings) -> Cost:
        edges = 3 * point["size"]
        batch = BATCH * edges * point["work"] / costs.operations_per_second("rrg")
        one = batch + costs.of_lift(edges, point["layers"]).seconds
        megabytes = costs.of_instance(edges).megabytes + 1e-4 * edges * point["layers"]
        seconds = (_CELLS_TRIED + self._residuals.instances) * one
        return Cost(seconds, megabytes, 0.02, longest_run=batch)


def _at(sample: Sample, degree: int, mis: MisConfig) -> MisConfig:
    algorithms = {
        name: getattr(mis.algorithms, name).model_copy(update=effort.model_dump(exclude_none=True))
        for name, effort in sample.algorithms
    }
    graphs = {"size": sample.size, "degree": degree, "instances": sample.instances}
    return mis.model_copy(update=graphs | {"algorithms": algorithms})
