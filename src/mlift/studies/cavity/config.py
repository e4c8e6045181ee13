"""The `cavity` section of the config. config/README.md describes each key."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from mlift.studies.schema import (
    Count,
    Drift,
    Grid,
    Items,
    Layers,
    Plural,
    Positive,
    RegularGraphs,
    Section,
)

Blocks = Annotated[Layers, Field(ge=2)]
Parisi = Annotated[Positive, Field(le=50)]


class Population(Section):
    population: Annotated[Count, Field(ge=100)]
    burn_in: Count
    sweeps: Count


class OnInstances(RegularGraphs):
    instances: Plural


class Overlap(OnInstances, Population):
    y: Parisi
    blocks: Grid[Blocks]
    widths: Annotated[Grid[Positive], Field(min_length=3)]
    block_size: Layers
    runs: Count
    spin_sweeps: Count


class Contraction(OnInstances):
    beta: Positive
    blocks: Annotated[Layers, Field(ge=3)]
    widths: Annotated[Grid[Positive], Field(min_length=3)]
    drift: Drift
    iterations: Annotated[Count, Field(ge=20)]


class Escape(OnInstances):
    beta: Positive
    damping: Annotated[float, Field(ge=0, lt=1)]
    blocks: Blocks
    width: Positive
    drift: Drift
    starts: Plural
    kick: Positive
    kicks: Count
    iterations: Count


class Complexity(Population):
    blocks: Grid[Blocks]
    width: Positive
    drift: Drift
    ys: Annotated[Grid[Parisi], Field(min_length=2)]


class Covers(OnInstances):
    beta: Positive
    blocks: Blocks
    block_sizes: Annotated[Grid[Layers], Field(min_length=2)]
    width: Positive
    lifts: Count

    @model_validator(mode="after")
    def _can_be_drawn(self) -> Self:
        if self.blocks * self.block_sizes[-1] > 20:
            raise ValueError("blocks × block_sizes must be at most 20, for the exact sampler")
        return self


class CavityConfig(Section):
    overlap: Overlap
    contraction: Contraction
    escape: Escape
    covers: Covers
    complexity: Complexity
    jobs_by: Items[Literal["figure", "blocks", "start", "y", "width"]]
