"""The `scaling` section of the config. config/README.md describes each key."""

from typing import Self

from pydantic import model_validator

from mlift.studies.schema import (
    Count,
    Drift,
    Grid,
    Items,
    LayerGrid,
    Plural,
    Positive,
    Section,
    check_regular,
)


class Effort(Section):
    longest_sweeps: Count
    runs: Count = 1
    tuning_sweeps: Count
    tuning_runs: Count | None = None


class Efforts(Section):
    sa: Effort
    undirected_sa: Effort
    pt: Effort
    lifted_pt: Effort
    undirected_pt: Effort


class Sample(Section):
    size: Count
    instances: Plural
    algorithms: Efforts


class Sets(Section):
    degree: Count
    samples: Items[Sample]

    @model_validator(mode="after")
    def _graphs_exist(self) -> Self:
        sizes = [sample.size for sample in self.samples]
        for size in sizes:
            check_regular("size", size, self.degree)
        if len(set(sizes)) < len(sizes):
            raise ValueError("two samples have the same size")
        return self


class CubicGraphs(Section):
    sizes: Grid[Plural]
    instances: Plural
    layers: LayerGrid

    @model_validator(mode="after")
    def _graphs_exist(self) -> Self:
        for size in self.sizes:
            check_regular("sizes", size, 3)
        return self


class Spins(CubicGraphs):
    sweeps: Grid[Count]
    operations: Positive


class Residuals(CubicGraphs):
    work: Grid[Count]
    widths: Grid[Positive]
    drifts: Grid[Drift]
    hot_factors: Grid[Positive]
    cold_factors: Grid[Positive]

    @model_validator(mode="after")
    def _work_suffices(self) -> Self:
        if len(self.work) < 2 or self.work[0] < 2 * self.layers[-1]:
            raise ValueError("work needs two values, each of at least two sweeps for every layer")
        return self


class ScalingConfig(Section):
    sets: Sets
    spins: Spins
    residuals: Residuals
