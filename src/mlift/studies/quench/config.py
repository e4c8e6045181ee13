"""The `quench` section of the config. config/README.md describes each key."""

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
    Section,
    check_regular,
)


class Effort(Section):
    lifts: Count
    runs: Count
    max_sweeps: Count


class Scan(Effort):
    instances: Count


class Drifts(Section):
    size: Count
    layers: Annotated[Grid[Layers], Field(min_length=3)]
    drifts: Grid[Drift]
    profile_layers: Layers

    @model_validator(mode="after")
    def _profile_is_on_the_grid(self) -> Self:
        if self.profile_layers not in self.layers or self.profile_layers == 1:
            raise ValueError(f"profile_layers = {self.profile_layers} must be in layers, and not 1")
        return self


class Sizes(Section):
    sizes: Grid[Count]
    block_size: Layers
    drifts: Grid[Drift] | None = None
    widths: Grid[Positive] | None = None
    scanned_layers: Layers | None = None
    runs_beyond_scan: Count | None = None
    layers: Annotated[Grid[Layers], Field(min_length=3)]

    @model_validator(mode="after")
    def _blocks_fit(self) -> Self:
        for layers in self.layers:
            if layers % self.block_size:
                raise ValueError(f"block_size {self.block_size} does not divide layers {layers}")
        if self.scanned_layers and self.scanned_layers not in self.layers[1:]:
            raise ValueError(f"scanned_layers = {self.scanned_layers} must be in layers, not first")
        return self


class Wirings(Section):
    layers: Annotated[Layers, Field(ge=2, le=20)]  # the exact sampler takes any width up to 20


class QuenchConfig(Section):
    degree: Count
    instances: Plural
    drift: Drift
    widths: Annotated[Grid[Positive], Field(min_length=3)]
    scan: Scan
    report: Effort
    figure2: Drifts
    figure3: Sizes
    wirings: Wirings
    jobs_by: Items[Literal["size", "block_size", "layers", "drift", "wiring", "sampler"]]

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        check_regular("figure2.size", self.figure2.size, self.degree)
        for size in self.figure3.sizes:
            check_regular("figure3.sizes", size, self.degree)
        if self.drift == 0 or not {0, self.drift} <= set(self.figure2.drifts):
            raise ValueError(f"figure2.drifts must hold 0 and a non-zero drift = {self.drift}")
        return self
