"""What `mlift verify` computes again of the quench study."""

from functools import partial

import pandas as pd

from mlift.studies.lifts import pack_lifts
from mlift.studies.pieces import (
    REFERENCE_STATES,
    Content,
    Piece,
    Planned,
    Step,
    check_ground_states,
    table,
)
from mlift.studies.quench import runs
from mlift.studies.quench.columns import DrawnLift
from mlift.studies.quench.lifts import draw, lifts_of
from mlift.studies.quench.points import POINT_KEYS
from mlift.studies.quench.schematic import draw_examples
from mlift.studies.rows import pick

_FILES = "measurements/quench/"
_CELL = [*POINT_KEYS, "width", "tuned", "copies", "runs"]
_POINT = [key for key in [*POINT_KEYS, "tuned"] if key != "drift"]  # a scan may choose the drift


def _quenches(phase: str, run: Planned, piece: Piece) -> Content:
    problem = run.problem(piece.cell["ensemble"], piece.instance)
    pairs = lifts_of(run.plan.effort(phase), piece.cell, problem, piece.instance)
    rows = [pair[0] | runs.quench_lift(run.plan.runs(phase), pair).means() for pair in pairs]
    return {"runs" if phase == "report" else "scan": rows}


def _choices(run: Planned, piece: Piece) -> Content:
    """Whole scans, and the first instance's lifts that follow from them."""
    plan, name = run.plan, piece.cell["ensemble"]
    points = [p for own in plan.jobs.values() for p in own if pick(p, _POINT) == piece.cell]
    count = min(plan.config.scan.instances, plan.config.instances)
    ensembles = {name: run.problems(name, count)}

    def lifts(phase: str, instances: int, scan: pd.DataFrame) -> dict:
        settings = plan.effort(phase) | {"points": points, "instances": [0, instances]}
        return pack_lifts(draw(settings, ensembles, scan))

    scan = runs.run(plan.runs("scan"), ensembles, lifts("scan", count, pd.DataFrame()), 1)
    return {"runs": lifts("report", 1, scan["table"])["table"]}


def _first_lifts(content: Content) -> pd.DataFrame:
    """A single block has one ring, so a wrong choice would not show there."""
    rows = table("runs")(content).filter(list(DrawnLift.__annotations__))
    return rows.query("instance == 0 and layers > block_size") if len(rows) else rows


def _work(_: Planned, rows: pd.DataFrame) -> pd.Series:
    return rows["size"] * rows["layers"] * (rows["layers"] + rows.get("sweeps", 0))


STEPS = {
    "reference states": REFERENCE_STATES,
    "quenches": Step(
        _FILES,
        table("runs"),
        [*_CELL, "best", "best_inner"],
        partial(_quenches, "report"),
        ("runs/quench/report/", "lifts/quench/report/"),
        _work,
    ),
    "scans": Step(
        _FILES,
        table("scan"),
        _CELL,
        partial(_quenches, "scan"),
        ("runs/quench/scan/", "lifts/quench/scan/"),
        _work,
    ),
    "choices of rings": Step(_FILES, _first_lifts, _POINT, _choices, ("runs/quench/scan/",), _work),
    "schematic": Step(
        _FILES, table("figure1"), [], lambda run, _: draw_examples({"seed": run.plan.seed})
    ),
}
CHECK_SOLUTIONS = check_ground_states("quench", ["quench/one_size", "quench/all_sizes"])
