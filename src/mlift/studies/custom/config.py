"""The `custom` section of the config. docs/your-problem.md describes each key."""

import re
from pathlib import Path
from typing import Literal, Self

from pydantic import model_validator

from mlift.formats.packing import evidence_beside
from mlift.studies.schema import (
    Count,
    Drift,
    Grid,
    Items,
    LayerGrid,
    Name,
    Plural,
    Positive,
    Real,
    Section,
)

Solver = Literal["sa", "quench", "swap", "weighting", "walk", "tabu"]
_SERVES = {
    "quench": {"maxcut", "ising", "qubo", "sat", "coloring", "map"},
    "swap": {"mis", "clique"},
    "weighting": {"mis", "clique", "sat"},
    "walk": {"sat"},
    "tabu": {"coloring"},
}


class UserFile(Section):
    file: str
    problem: Literal["maxcut", "ising", "qubo", "mis", "clique", "sat", "coloring", "map"]
    name: Name | None = None
    format: str | None = None
    encoding: str | None = None
    colors: Count | None = None
    maximize: bool = False
    evidence: str | Literal[False] | None = None
    vertex_weights: str | None = None
    optimum: Real | None = None
    solver: Solver | None = None
    sweeps: Grid[Count] | None = None
    effort: Positive | None = None

    @property
    def label(self) -> str:
        """The name under which its results are filed."""
        return self.name or re.sub(r"[^A-Za-z0-9_.-]|^[.-]", "_", Path(self.file).name)[:100]

    @property
    def files(self) -> list[str]:
        """All that reading it opens."""
        looks = self.problem == "map" and self.evidence is None
        evidence = evidence_beside(self.file) if looks else self.evidence
        return [self.file, evidence] if evidence else [self.file]

    @model_validator(mode="after")
    def _can_be_read(self) -> Self:
        for name in self.files:
            if not Path(name).is_file():
                raise ValueError(f"there is no file {name!r}; paths start from the working folder")
        if (self.colors is None) == (self.problem == "coloring"):
            raise ValueError("give colors with problem: coloring, and with no other problem")
        return self


class CustomConfig(Section):
    problems: list[UserFile]
    solver: Solver
    layers: LayerGrid
    widths: Grid[Positive]
    drifts: Grid[Drift]
    sweeps: Grid[Count]
    effort: Positive
    replicates: Plural
    lifts: Count
    successes: Count
    jobs_by: Items[Literal["ensemble", "layers"]]

    @model_validator(mode="after")
    def _names_differ(self) -> Self:
        labels = [entry.label.lower() for entry in self.problems]
        if twice := [label for label in labels if labels.count(label) > 1]:
            raise ValueError(f"two problems are both called {twice[0]}: give each a name")
        for entry in self.problems:
            solver = entry.solver or self.solver
            if entry.problem not in _SERVES.get(solver, [entry.problem]):
                raise ValueError(f"solver: {solver} does not apply to {entry.problem}")
        return self
