"""The `ott` section of the config. config/README.md describes each key."""

import math
from typing import Literal, Self

from pydantic import model_validator

from mlift.studies.schema import (
    Count,
    Drift,
    Grid,
    Items,
    Layers,
    Plural,
    Positive,
    Section,
    check_regular,
)


class Search(Section):
    """The grids and the effort of one search for the cheapest settings."""

    layers: Grid[Layers]
    sweeps: Grid[Count]
    operations: Positive

    @model_validator(mode="after")
    def _has_a_baseline_and_a_lift(self) -> Self:
        if self.layers[0] != 1 or len(self.layers) < 2:
            raise ValueError("layers must hold 1 and at least one larger number")
        return self


class Case(Search):
    family: Literal["rrg", "sk", "tile"]
    solver: Literal["quench", "sa", "sa_cold"]
    sizes: Grid[Plural]

    @model_validator(mode="after")
    def _sizes_exist(self) -> Self:
        for size in self.sizes:
            side = math.isqrt(size)
            if self.family == "rrg":
                check_regular("sizes", size, 3)
            if self.family == "tile" and (side**2 != size or side % 2 or side < 4):
                raise ValueError(f"sizes = {size}: a tile lattice has an even side of at least 4")
        return self


class OttConfig(Section):
    instances: Plural
    lifts: Count
    successes: Count
    widths: Grid[Positive]
    drifts: Grid[Drift]
    cold_factors: Grid[Positive]
    cases: Items[Case]
    jobs_by: Items[Literal["family", "solver", "size", "layers"]]

    @model_validator(mode="after")
    def _cases_are_distinct(self) -> Self:
        names = [f"{case.family} with {case.solver}" for case in self.cases]
        if twice := [name for name in names if names.count(name) > 1]:
            raise ValueError(f"cases lists {twice[0]} twice")
        return self
