"""What `mlift verify` computes again of the independent-set study."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from mlift.studies.mis.collecting import packed_sets
from mlift.studies.mis.columns import Choice, Point
from mlift.studies.mis.costs import Costs
from mlift.studies.mis.lifts import lift_of
from mlift.studies.mis.runs import largest_of, run_lengths
from mlift.studies.mis.tuning import tune
from mlift.studies.pieces import Content, Finding, Piece, Planned, Shipped, Step

_FILE, _TUNING = "measurements/mis.h5", ("tuning/mis/", "trials/mis/")
_RUN = [*Choice.__annotations__, "sweeps"]
_TRIED_AT_ONCE = 16  # about


def _sets(run: Planned, piece: Piece) -> Content:
    cell, graph = piece.cell, run.problem("report", piece.instance)
    point = Point(ensemble="report", algorithm=cell["algorithm"], instance=piece.instance)
    row, lift = lift_of({"seed": run.plan.seed}, point, cell, graph)
    settings = run.plan.efforts([cell["algorithm"]], job="")
    lengths = settings["algorithms"][cell["algorithm"]]["sweeps"]
    passed = [one for one in lengths if one < cell["sweeps"] and cell["replicas"] > 1]
    last, sets = run_lengths(settings, row | cell, lift, [*passed, cell["sweeps"]])[-1]
    return {"runs": pd.DataFrame([last]), "sets": packed_sets([largest_of(sets)], graph.size)}


def _with_sets(tempered: bool, content: Content) -> pd.DataFrame:
    rows = content["runs"].assign(set=[np.trim_zeros(bits, "b") for bits in content["sets"]])
    return rows[(rows["replicas"] > 1) == tempered]


def _tuning(run: Planned, piece: Piece) -> Content:
    graphs = run.problems("tuning", run.plan.count_of("tuning"))
    found = tune(run.plan.tuning(piece.cell["algorithm"]), graphs, 1, until=piece.cell["sweeps"])
    return {"choices": found["choices"], "trials": found["table"]}


def _tuned(content: Content) -> pd.DataFrame:
    """The trials at one length, on all graphs, are one piece with the choice that they lead to."""
    trials = content["trials"].rename(columns={"instance": "graph"})
    return pd.concat([trials, content["choices"].assign(sweeps=content["choices"]["tuned_at"])])


def _work(run: Planned, rows: pd.DataFrame) -> list[float]:
    costs = {name: Costs(run.plan.config, name) for name in run.plan.algorithms}
    if "runs" not in rows:
        each = (costs[row.algorithm].runs(row.sweeps, _TRIED_AT_ONCE) for row in rows.itertuples())
        return [cost.seconds for cost in each]
    # A run of tempering has already made half of its sweeps at the length before.
    return [
        costs[row.algorithm].runs(row.sweeps, row.runs).seconds / (1 + (row.replicas > 1))
        for row in rows.itertuples()
    ]


def wrong_sets(run: Planned, runs: pd.DataFrame, bits: NDArray[np.uint8]) -> list[str]:
    """Each row's set must be independent in the graph that the seed gives, and at least as dense as
    the mean of the row's runs. Where there is one run, it must be just as dense."""
    wrong = []
    for instance, rows in runs.groupby("instance"):
        graph = run.problem("report", instance)
        sets = np.unpackbits(bits[rows.index], axis=1, count=graph.size).astype(bool)
        for row, chosen in zip(rows.itertuples(), sets, strict=True):
            excess = chosen.mean() - row.density
            fits = excess > -1e-12 and (row.runs > 1 or excess < 1e-12)
            if not fits or (chosen[graph.edges[:, 0]] & chosen[graph.edges[:, 1]]).any():
                wrong.append(f"the set of {row.algorithm} at {row.sweeps} sweeps on {instance}")
    return wrong


def check_sets(run: Planned, shipped: Shipped) -> Iterator[Finding]:
    measured = shipped(_FILE)
    yield f"{_FILE}, on the graphs", wrong_sets(run, measured["runs"], measured["sets"])


STEPS = {
    "tuning": Step(_FILE, _tuned, ["algorithm", "sweeps"], _tuning, _TUNING, _work, 4 / 3),
    "annealing": Step(_FILE, partial(_with_sets, False), _RUN, _sets, ("runs/mis/",), _work),
    "tempering": Step(_FILE, partial(_with_sets, True), _RUN, _sets, ("runs/mis/",), _work, 2),
}
CHECK_SOLUTIONS = check_sets
