"""The smallest pieces of a run that `mlift verify` can compute again on their own, from the seed.

A piece is the rows of a table of measurements that belong to one *cell* and one instance. The cell
holds what is given, such as the settings that a scan chose, and all other columns are computed.
Each study's `pieces.py` does so with the code that the workflow's jobs call.
"""

import json
from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from mlift.seeds import canonical_json
from mlift.studies import instances, references
from mlift.studies.collecting import with_ground_energy
from mlift.studies.ensembles import unpack

Content = Mapping[str, Any]  # of a file, or as much of it as a piece makes
Shipped = Callable[[str], Content]  # gives a file of the published run, by its name
Finding = tuple[str, list[str]]  # something that was checked, and what is wrong in it


class Piece(NamedTuple):
    cell: Any  # the columns that its step names
    instance: int


class Planned(NamedTuple):
    """A whole config, and one study's plan under it."""

    config: Any
    plan: Any

    def stored(self, ensemble: str, instance: int) -> dict[str, Any]:
        """An instance, as the rule `generate_instances` stores it."""
        return _generated(canonical_json(self.plan.ensembles[ensemble]), instance)

    def problem(self, ensemble: str, instance: int) -> Any:
        return unpack(self.stored(ensemble, instance))

    def problems(self, ensemble: str, count: int) -> list[Any]:
        return [self.problem(ensemble, instance) for instance in range(count)]


class Step(NamedTuple):
    """One kind of piece. `rows` takes its table from a file, and from what `compute` returns.

    A table without the column `instance` has one piece for each cell. `work` gives each row's share
    in the time of the `jobs`, from which the manifest estimates how long a piece takes.
    """

    files: str  # how the names of those that hold its rows start
    rows: Callable[[Content], pd.DataFrame]
    cell: list[str]
    compute: Callable[[Planned, Piece], Content]
    jobs: tuple[str, ...] = ()  # how the names of the files that did the work start
    work: Callable[[Planned, pd.DataFrame], Any] = lambda run, rows: 1.0  # in any unit
    overlap: float = 1.0  # above 1 if a piece must first repeat the work of earlier ones


def table(name: str, without: str = "ground") -> Callable[[Content], pd.DataFrame]:
    """The rows of a table, if a file has it. `check_ground_states` covers the column `ground`."""
    return lambda content: pd.DataFrame(content.get(name)).drop(columns=without, errors="ignore")


@lru_cache(maxsize=12)
def _generated(settings: str, index: int) -> dict[str, Any]:
    return instances.instance(json.loads(settings), index)


def reference_of(run: Planned, ensemble: str, instance: int) -> Any:
    settings = run.plan.references(ensemble)
    return references.reference(settings, run.stored(ensemble, instance), instance)


def _reference(run: Planned, piece: Piece) -> Content:
    settings = piece.cell | {"instances": [piece.instance, piece.instance + 1]}
    state = reference_of(run, piece.cell["ensemble"], piece.instance)._asdict()
    return {"states": [state], "parameters": settings}


def _reference_rows(content: Content) -> pd.DataFrame:
    settings, states = content["parameters"], pd.DataFrame(content["states"])
    return states.assign(ensemble=settings["ensemble"], instance=range(*settings["instances"]))


REFERENCE_STATES = Step(
    "references/",
    _reference_rows,
    ["ensemble"],
    _reference,
    ("references/",),
    lambda run, rows: [run.plan.ensembles[name]["size"] for name in rows["ensemble"]],
)


def check_ground_states(study: str, parts: list[str]) -> Callable[..., Iterator[Finding]]:
    """Each shipped state must have its energy on the instance that the seed gives. The measurements
    must quote that energy, and no run in them may be lower."""

    def check(run: Planned, shipped: Shipped) -> Iterator[Finding]:
        content = shipped(name := f"ground_states/{study}.h5")
        known, wrong = content["table"], []
        for row, state in zip(known.itertuples(), content["states"], strict=True):
            problem = run.problem(row.ensemble, row.instance)
            if abs(problem.energy(state) - row.energy) > problem.resolution:
                wrong.append(f"the energy of {row.ensemble} {row.instance}")
        yield f"{name}, on the instances", wrong
        for name in (f"measurements/{part}.h5" for part in parts):
            tables = shipped(name).items()
            wrong = [f"{key}/ground" for key, rows in tables if not _rests_on(rows, known)]
            yield f"{name}, against the ground states", wrong

    return check


def _rests_on(rows: Any, known: pd.DataFrame) -> bool:
    if not isinstance(rows, pd.DataFrame) or "ground" not in rows:
        return True
    energies = with_ground_energy(rows.drop(columns="ground"), known)["ground"]
    reached = rows.filter(regex="^(energy|lowest)").min(axis=1)
    return np.array_equal(energies, rows["ground"]) and bool((reached >= energies - 1e-9).all())
