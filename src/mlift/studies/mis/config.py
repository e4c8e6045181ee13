"""The `mis` section of the config. config/README.md describes each key."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from mlift.studies.schema import (
    Count,
    Grid,
    Items,
    Layers,
    Plural,
    Positive,
    Real,
    Section,
    check_regular,
)

NonNegative = Annotated[Real, Field(ge=0)]


class Synchronising(Section):
    sweeps: Count
    lowest_potential: NonNegative
    highest_potential: Positive


class Algorithm(Section):
    layers: Layers = 1
    wiring: Literal["directed", "undirected"] = "directed"
    replicas: Annotated[Count, Field(le=1000)] = 1
    longest_sweeps: Count
    runs: Count = 1
    tuning_sweeps: Count
    tuning_runs: Count | None = None
    lowest_potentials: Grid[NonNegative]
    highest_potentials: Grid[Positive]
    widths: Grid[Positive] = [1.0]  # noqa: RUF012
    gammas: Grid[NonNegative] = [0.0]  # noqa: RUF012
    synchronise: Synchronising | None = None

    @model_validator(mode="after")
    def _potentials_rise(self) -> Self:
        if self.lowest_potentials[-1] >= self.highest_potentials[0]:
            raise ValueError("each of lowest_potentials must be below each of highest_potentials")
        if self.synchronise and self.replicas > 1:
            raise ValueError("synchronise applies to annealing, which has replicas: 1")
        return self


class Algorithms(Section):
    sa: Algorithm
    rsa: Algorithm
    pt: Algorithm
    lifted_sa: Algorithm
    lifted_sa_synchronised: Algorithm
    lifted_sa_m3: Algorithm
    lifted_pt: Algorithm
    lifted_pt_m2: Algorithm
    undirected_sa: Algorithm
    undirected_pt: Algorithm


class MisConfig(Section):
    size: Count
    degree: Count
    instances: Plural
    tuning_instances: Count
    tuning_runs: Count
    most_runs: Count
    shortest_sweeps: Count
    algorithms: Algorithms
    jobs_by: Items[Literal["ensemble", "algorithm", "instance"]]

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        check_regular("size", self.size, self.degree)
        for name, algorithm in self.algorithms:
            # A config that lengthens all runs need not know of these variants.
            is_variant = algorithm.synchronise or algorithm.wiring == "undirected"
            if algorithm.longest_sweeps < self.shortest_sweeps and not is_variant:
                raise ValueError(
                    f"algorithms.{name}.longest_sweeps must be at least shortest_sweeps"
                )
        return self
