"""From the config to the jobs of the quench study.

A point is one ensemble with one kind of lift. Its widths are scanned on one set of lifts and runs,
and the best is reported on another. A point that several figures share is run once.
"""

from typing import Any

from mlift.studies.plans import Plan, ensemble, split_into_jobs
from mlift.studies.quench.config import QuenchConfig
from mlift.studies.rows import Row

WIRINGS = [
    ("directed", "gumbel"),
    ("directed", "exact"),
    ("composed", "gumbel"),
    ("composed", "exact"),
    ("symmetric", "gumbel"),
    ("symmetric", "exact"),
]


class QuenchPlan(Plan):
    def __init__(self, config: QuenchConfig, seed: int) -> None:
        self.config, self.seed = config, seed
        size, by_size = config.figure2.size, config.figure3
        by_drift: list[Row] = [
            {"drift": d, "points": [self._point(size, m, d) for m in config.figure2.layers]}
            for d in config.figure2.drifts
        ]
        sizes = [
            [self._point(n, m, config.drift, by_size.block_size) for m in by_size.layers]
            for n in by_size.sizes
        ]
        wirings = [
            self._point(size, config.wirings.layers, config.drift, 1, *variant)
            for variant in WIRINGS
        ]
        unlifted = self._point(size, 1, 0.0)
        self.summary = {
            "seed": seed,
            "degree": config.degree,
            "drift": config.drift,
            "max_sweeps": config.report.max_sweeps,
            "profile_layers": config.figure2.profile_layers,
            "by_drift": by_drift,
            "by_size": sizes,
            "wirings": wirings,
            "unlifted": unlifted,
        }
        series = [*(line["points"] for line in by_drift), *sizes, wirings, [unlifted]]
        self.jobs = split_into_jobs((p for line in series for p in line), config.jobs_by)
        self.ensembles = {
            f"rrg{n}": ensemble(seed, "quench", "rrg", n, config.degree, config.instances)
            for n in sorted({size, *by_size.sizes})
        }

    def _point(
        self,
        size: int,
        layers: int,
        drift: float,
        block_size: int = 1,
        wiring: str = "directed",
        sampler: str = "gumbel",
    ) -> Row:
        one_block = layers == block_size  # such a ring has no width and no drift
        profiled = (self.config.figure2.profile_layers, self.config.wirings.layers)
        return {
            "ensemble": f"rrg{size}",
            "size": size,
            "block_size": block_size,
            "layers": layers,
            "drift": 0.0 if one_block else drift,
            "wiring": wiring,
            "sampler": sampler,
            "widths": [1.0] if one_block else self.config.widths,
            "report_all_widths": size == self.config.figure2.size
            and block_size == 1
            and layers in profiled,
        }

    def lifts(self, phase: str, job: str) -> dict[str, Any]:
        effort = getattr(self.config, phase).model_dump(include={"lifts", "instances"})
        return {"seed": self.seed, "phase": phase, "points": self.jobs[job]} | effort

    def runs(self, phase: str) -> dict[str, Any]:
        effort = getattr(self.config, phase)
        return {"seed": self.seed, "runs": effort.runs, "max_sweeps": effort.max_sweeps}
