"""The reported runs of the independent-set study."""

from itertools import chain
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from mlift.artifacts.steps import Settings
from mlift.compiled.threads import in_threads
from mlift.lifting.lift import Lift
from mlift.seeds import derive_seed
from mlift.studies.ensembles import Members
from mlift.studies.lifts import unpack_lifts
from mlift.studies.mis.algorithms import Sets, annealed, tempered
from mlift.studies.mis.columns import Choice, Reported, Task
from mlift.studies.mis.lifts import choices_of


def run(
    settings: Settings,
    graphs: Members,
    lifts: dict[str, Any],
    tuned: dict[str, Any],
    threads: int,
) -> dict[str, Any]:
    """A row for each point and length, with the mean density of its runs; `sets` holds the
    vertices of each row's largest set."""
    tasks = []
    for row, lift in unpack_lifts(lifts, graphs):
        choices = choices_of(tuned[row["algorithm"]])
        lengths = settings["algorithms"][row["algorithm"]]["sweeps"]
        for some in [lengths] if choices[0]["replicas"] > 1 else [[one] for one in lengths]:
            cell = _choice_for(choices, some[-1])
            if cell["width"] == row["width"]:
                tasks.append((row | cell, lift, some))

    results = list(
        chain.from_iterable(in_threads(lambda task: run_lengths(settings, *task), tasks, threads))
    )
    return {
        "table": pd.DataFrame([row for row, _ in results]),
        "sets": [largest_of(sets) for _, sets in results],
    }


def largest_of(sets: Sets) -> NDArray[np.int32]:
    """The vertices of the first set that has most."""
    return np.flatnonzero(max(sets, key=np.count_nonzero)).astype(np.int32)


def run_lengths(
    settings: Settings, cell: Task, lift: Lift, lengths: list[int]
) -> list[tuple[Reported, Sets]]:
    """Tempering passes through several lengths, and annealing has one."""
    effort, seed = settings["algorithms"][cell["algorithm"]], derive_seed(cell["seed"], "runs")
    if cell["replicas"] > 1:
        found = list(tempered(lift, [cell] * effort["runs"][0][1], lengths, seed))
    else:
        runs = range(*effort["runs"][effort["sweeps"].index(lengths[0])])
        found = [annealed(lift, cell, lengths[0], runs, seed)]
    return [
        ({**cell, "sweeps": sweeps, "runs": len(sets), "density": float(np.mean(sets))}, sets)
        for sweeps, sets in zip(lengths, found, strict=True)
    ]


def _choice_for(choices: list[Choice], sweeps: int) -> Choice:
    """The one tuned at the longest length up to `sweeps`, or else at the shortest."""
    return next((cell for cell in choices[::-1] if cell["tuned_at"] <= sweeps), choices[0])
