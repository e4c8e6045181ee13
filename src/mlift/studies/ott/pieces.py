"""What `mlift verify` computes again of the OTT study."""

import pandas as pd

from mlift.studies.costs import operations_per_second
from mlift.studies.ott import readings, runs
from mlift.studies.ott.cells import run_operations
from mlift.studies.ott.collecting import POINT
from mlift.studies.ott.columns import Choice
from mlift.studies.ott.lifts import lifts_of
from mlift.studies.ott.scan import scan
from mlift.studies.pieces import (
    REFERENCE_STATES,
    Content,
    Piece,
    Planned,
    Step,
    check_ground_states,
    reference_of,
    table,
)
from mlift.studies.rows import pick

_FILE = "measurements/ott.h5"
_CHOICE = [name for name in Choice.__annotations__ if name not in ("kernel", "wiring")]


def _runs(run: Planned, piece: Piece) -> Content:
    problem = run.problem(piece.cell["ensemble"], piece.instance)
    pairs = list(lifts_of(run.plan.lifts(), piece.cell, problem, piece.instance))
    found = zip(pairs, runs.run_instance(run.plan.runs(), pairs), strict=True)
    return {"runs": [row | counts.columns() for (row, _), counts in found]}


def _readings(run: Planned, piece: Piece) -> Content:
    settings = run.plan.readings(piece.cell["family"])
    problem = run.problem(settings["ensemble"], piece.instance)
    found = readings.run_instance(settings, problem, piece.instance)
    return {"readings": [row | counts.columns() for row, counts in found]}


def _scan(run: Planned, piece: Piece) -> Content:
    ((settings, point),) = (
        (settings, point)
        for settings in map(run.plan.scan, run.plan.jobs)
        for point in settings["points"]
        if pick(point, POINT) == piece.cell
    )
    name, count = point["ensemble"], point["instances"]
    goals = {name: {"goals": [reference_of(run, name, one).energy for one in range(count)]}}
    found = scan(settings | {"points": [point]}, {name: run.problems(name, count)}, goals, 1)
    return {"choices": found["choices"], "trials": found["table"]}


def _scanned(content: Content) -> pd.DataFrame:
    """A scan's instances depend on each other, so they are one piece. Only the collecting counts
    those that are reported."""
    trials = content["trials"].rename(columns={"instance": "scanned_instance"})
    return pd.concat([trials, table("choices", without="instances")(content)])


def _work(_: Planned, rows: pd.DataFrame) -> pd.Series:
    rates = list(map(operations_per_second, rows["family"], rows["solver"]))
    return rows["runs"].fillna(0) * run_operations(rows) / rates


STEPS = {
    "reference states": REFERENCE_STATES,
    "scans": Step(_FILE, _scanned, POINT, _scan, ("runs/ott/scan/", "trials/ott/"), _work),
    "runs": Step(_FILE, table("runs"), _CHOICE, _runs, ("runs/ott/report/", "lifts/ott/"), _work),
    "other schedules": Step(
        _FILE, table("readings"), ["family"], _readings, ("runs/ott/readings/",), _work
    ),
}
CHECK_SOLUTIONS = check_ground_states("ott", ["ott"])
