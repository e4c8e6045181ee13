"""The `beyond` section of the config. config/README.md describes each key."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from mlift.studies.schema import (
    Count,
    Drift,
    Grid,
    Integer,
    Items,
    LayerGrid,
    Layers,
    Plural,
    Positive,
    RegularGraphs,
    Section,
    check_regular,
)

Several = Annotated[Layers, Field(ge=2)]
Span = Annotated[Grid[Positive], Field(min_length=2, max_length=2)]
GraphSize = Annotated[Integer, Field(ge=100, le=10**7)]
MOST_SITES = 128  # of a lift whose stable states are listed


class Sample(Section):
    size: GraphSize
    graphs: Plural


class Reported(Sample):
    finalists_only: bool = False


class Family(Section):
    degrees: Grid[Annotated[Positive, Field(le=200)]]
    samples: Items[Reported]
    betas: Span
    pulls: Grid[Positive]
    most_updates: Count

    @model_validator(mode="after")
    def _sizes_differ(self) -> Self:
        if len({sample.size for sample in self.samples}) < len(self.samples):
            raise ValueError("samples lists a size twice")
        return self


class Planted(Section):
    colouring: Family
    set: Family
    layers: Grid[Annotated[Several, Field(le=64)]]
    replicas: Grid[Annotated[Several, Field(le=64)]]
    nudges: Grid[Annotated[Positive, Field(lt=1)]]
    restarts: Grid[Count]
    bp_iterations: Count
    tuning: Sample
    retuning: Sample
    jobs_by: Items[Literal["family", "size", "degree", "method", "layers"]]

    @model_validator(mode="after")
    def _retunes_on_larger_graphs(self) -> Self:
        if self.retuning.size <= self.tuning.size:
            raise ValueError("retuning.size must be larger than tuning.size")
        return self


class Model(RegularGraphs):
    betas: Span


class Phases(Section):
    spins: Model
    sets: Model
    colouring: Model
    instances: Plural
    layers: Grid[Several]
    widths: Grid[Positive]
    steps: Plural
    hold: Count

    @model_validator(mode="after")
    def _theory_is_within_reach(self) -> Self:
        if self.colouring.degree > 60:
            raise ValueError(f"colouring.degree = {self.colouring.degree} must be at most 60")
        return self


class Landscape(Section):
    size: Count
    instances: Plural
    layers: LayerGrid
    widths: Grid[Positive]
    drifts: Grid[Drift]
    quenches: Count

    @model_validator(mode="after")
    def _can_be_counted(self) -> Self:
        check_regular("size", self.size, 3)
        if self.size * self.layers[-1] > MOST_SITES:
            raise ValueError(f"size × layers must be at most {MOST_SITES} for an exact count")
        return self


class BeyondConfig(Section):
    planted: Planted
    phases: Phases
    landscape: Landscape
