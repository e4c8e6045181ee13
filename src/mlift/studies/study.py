"""What the workflow, the config, the page, `verify` and the manual know of a study.

Each study has a folder of its name, whose `study.py` holds a `Study`. The other modules are found
by their names, when they are needed:

| module | holds |
|---|---|
| `columns` | `MEASUREMENTS`, which declares the file of each part |
| `collecting` | `COLLECT`, with a function for each part, from its rule's inputs to its tables |
| `fits` | `FITS`, which has for each part a function from its measurements to its tables |
| `fit_columns` | `FITTED`, which declares those tables |
| `claims` | `judge(measurements, fits)`, which yields the claims. It gets both by part |
| `wording` | `WORDING`, which has the sentences of the claims |
| `pieces` | `STEPS`, which `mlift verify` can compute again, and perhaps `CHECK_SOLUTIONS` |
| `figures.<name>` | `draw(table)`, for each figure |
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from mlift.studies.plans import Plan
from mlift.studies.schema import Section


class Table(NamedTuple):
    """A CSV table, which is a copy of one in an HDF5 file."""

    file: str  # within the results, without .h5
    name: str  # within that file
    caption: str  # a file in workflow/report/, without .rst


class PageSection(NamedTuple):
    """A part of the page of a run, and of the manual's results."""

    title: str
    introduction: str
    figures: dict[str, str]  # each one's caption
    claims: tuple[str, ...] = ()  # how their ids start

    def claims_among(self, claims: Any) -> Any:
        ids = list(enumerate(claims["id"]))
        return claims.iloc[[i for start in self.claims for i, id in ids if id.startswith(start)]]


@dataclass(frozen=True)
class Study:
    """A numerical experiment. Its `name` is also its target, and its section of the config."""

    name: str
    # The paper's studies make up the target `all`. A user's has no claims and no published run.
    whose: Literal["paper", "ours", "user"]
    config: type[Section]
    plan: Callable[[Any], Plan]  # given the whole config
    parts: Sequence[str]  # each has the files measurements/<part>.h5 and fits/<part>.h5
    figures: Mapping[str, str]  # the part whose fits have each one's table
    sections: Mapping[str, PageSection]
    tables: Mapping[str, Table] = field(default_factory=dict)
    # The same as `figures`, for tables that a rule of the study's own also sets in type.
    typeset: Mapping[str, str] = field(default_factory=dict)
    own_instances: bool = False  # whether its own rule makes them, and not `generate_instances`
    # Patterns for the columns of runs that rest on eigenvalues or roots, and so have a tolerance.
    approximate: Sequence[str] = ()

    @property
    def has_claims(self) -> bool:
        return self.whose != "user"
