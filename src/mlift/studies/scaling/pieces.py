"""What `mlift verify` computes again of the study `scaling`."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from mlift.studies.mis import pieces as mis
from mlift.studies.ott import pieces as ott
from mlift.studies.pieces import (
    REFERENCE_STATES,
    Content,
    Finding,
    Piece,
    Planned,
    Shipped,
    Step,
    check_ground_states,
    table,
)
from mlift.studies.scaling import residuals

_SETS, _SPINS, _RESIDUALS = (f"measurements/scaling/{p}.h5" for p in ("sets", "spins", "residuals"))


def _at(run: Planned, size: int) -> Planned:
    return run._replace(plan=run.plan.sets[size])


def _at_each_size(step: Step, *jobs: str) -> Step:
    """A step of the study `mis`."""

    def compute(run: Planned, piece: Piece) -> Content:
        found = step.compute(_at(run, size := piece.cell["size"]), piece)
        return {n: one if n == "sets" else one.assign(size=size) for n, one in found.items()}

    def work(run: Planned, rows: pd.DataFrame) -> np.ndarray:
        seconds = np.zeros(len(rows))
        for size, places in rows.groupby("size").indices.items():
            seconds[places] = step.work(_at(run, size), rows.iloc[places])
        return seconds

    cell = ["size", *step.cell]
    return step._replace(files=_SETS, cell=cell, compute=compute, jobs=jobs, work=work)


def _tuning(run: Planned, piece: Piece) -> Content:
    choice, trials = residuals.tune(run.plan.residuals_of([]), piece.cell)
    return {"choices": pd.DataFrame([choice]), "trials": pd.DataFrame(trials)}


def _annealing(run: Planned, piece: Piece) -> Content:
    return {"runs": [residuals.report(run.plan.residuals_of([]), piece.cell, piece.instance)]}


def _work(_: Planned, rows: pd.DataFrame) -> pd.Series:
    return rows["size"] * rows["work"]


def check_solutions(run: Planned, shipped: Shipped) -> Iterator[Finding]:
    measured = shipped(_SETS)
    for size, rows in measured["runs"].groupby("size"):
        wrong = mis.wrong_sets(_at(run, size), rows, measured["sets"])
        yield f"{_SETS}, on the graphs of {size} vertices", wrong
    yield from check_ground_states("scaling", ["scaling/spins"])(run, shipped)


_ANNEALED = ("runs/scaling/residuals/",)
STEPS = {
    "tuning of sets": _at_each_size(mis.STEPS["tuning"], "tuning/scaling/", "trials/scaling/sets"),
    "annealing of sets": _at_each_size(mis.STEPS["annealing"], "runs/scaling/sets"),
    "tempering of sets": _at_each_size(mis.STEPS["tempering"], "runs/scaling/sets"),
    "reference states": REFERENCE_STATES,
    "scans": ott.STEPS["scans"]._replace(
        files=_SPINS, jobs=("runs/scaling/scan/", "trials/scaling/family")
    ),
    "runs": ott.STEPS["runs"]._replace(files=_SPINS, jobs=("runs/scaling/report/",)),
    "tuning at equal work": Step(
        _RESIDUALS,
        lambda content: pd.concat([content["trials"], content["choices"]]),
        residuals.POINT,
        _tuning,
        _ANNEALED,
        _work,
    ),
    "annealing at equal work": Step(
        _RESIDUALS, table("runs"), residuals.CELL, _annealing, _ANNEALED, _work
    ),
}
CHECK_SOLUTIONS = check_solutions
