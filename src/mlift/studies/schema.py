"""Building blocks of the config."""

from typing import Annotated, Any, Self, TypeVar

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, model_validator

Item = TypeVar("Item")


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


def _not_boolean(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("expected a number")
    return value


def _without_repeats(values: list[Item]) -> list[Item]:
    for position, value in enumerate(values):
        if value in values[:position]:
            raise ValueError(f"{value} is listed twice")
    return values


def _with_baseline(layers: list[int]) -> list[int]:
    if layers[0] != 1 or len(layers) < 2:
        raise ValueError("expected 1 and at least one larger number")
    return layers


Integer = Annotated[int, BeforeValidator(_not_boolean)]
Real = Annotated[float, BeforeValidator(_not_boolean)]
Count = Annotated[Integer, Field(ge=1, le=10**9)]
Plural = Annotated[Integer, Field(ge=2, le=10**9)]  # enough for an interval
Layers = Annotated[Integer, Field(ge=1, le=4096)]
Positive = Annotated[Real, Field(gt=0)]
Drift = Annotated[Real, Field(ge=-1e6, le=1e6)]
Items = Annotated[list[Item], Field(min_length=1), AfterValidator(_without_repeats)]
Grid = Annotated[Items[Item], AfterValidator(sorted)]
LayerGrid = Annotated[Grid[Layers], AfterValidator(_with_baseline)]
Name = Annotated[str, Field(pattern=r"^\w[\w.-]*$", max_length=100, coerce_numbers_to_str=True)]


def check_regular(key: str, size: int, degree: int) -> None:
    if size * degree % 2:
        raise ValueError(f"{key} = {size} with degree {degree}: size × degree must be even")
    if degree >= size:
        raise ValueError(f"{key} = {size} must be larger than the degree, {degree}")


class RegularGraphs(Section):
    size: Count
    degree: Annotated[Count, Field(ge=3)]

    @model_validator(mode="after")
    def _graphs_exist(self) -> Self:
        check_regular("size", self.size, self.degree)
        return self
