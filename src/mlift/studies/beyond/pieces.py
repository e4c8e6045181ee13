"""What `mlift verify` computes again of the study `beyond`."""

import pandas as pd

from mlift.studies.beyond import families, landscape, phases, recovery, tuning
from mlift.studies.beyond.recovery import METHOD_KEYS, SETTINGS
from mlift.studies.pieces import Content, Piece, Planned, Step, table
from mlift.studies.rows import pick

_FILES = "measurements/beyond/"
_GIVEN = ["ensemble", "size", "degree", "cap", "tuned_on", "edges"]


def _recovery(run: Planned, piece: Piece) -> Content:
    settings = run.plan.ensembles[piece.cell["ensemble"]]
    graph = families.instance(settings, piece.cell["degree"], piece.instance)
    row = recovery.recover(settings, piece.cell | {"graph": piece.instance}, graph)
    return {"runs": pd.DataFrame([row])}


def _tuning(run: Planned, piece: Piece) -> Content:
    """One number of layers alone, from the easiest degree down to the piece's."""
    cell, points = piece.cell, (point for own in run.plan.tunings.values() for point in own)
    point = next(one for one in points if pick(one, METHOD_KEYS) == pick(cell, METHOD_KEYS))
    instances = {}
    for name in point["ensembles"]:
        settings = run.plan.ensembles[name]
        is_needed = name == point["ensembles"][0] or settings["size"] == cell["tuned_on"]
        degrees = [one for one in settings["degrees"] if is_needed and one >= cell["degree"]]
        graphs = families.generate(settings | {"degrees": degrees})
        instances[name] = graphs | {"parameters": settings}
    found = tuning.tune({"seed": run.plan.seed, "points": [point]}, instances, 1)
    return {"choices": found["choices"], "trials": found["table"]}


def _phases(run: Planned, piece: Piece) -> Content:
    own = {"rings": [piece.cell], "instances": [piece.instance, piece.instance + 1]}
    return {"runs": phases.run(run.plan.phases(piece.cell["model"]) | own, 1)["table"]}


def _landscape(run: Planned, piece: Piece) -> Content:
    own = {"rings": [piece.cell], "instances": [piece.instance, piece.instance + 1]}
    found = landscape.count(run.plan.landscape() | own, 1)
    return {"lifts": found["table"], "levels": found["levels"]}


STEPS = {
    "tuning": Step(
        _FILES + "planted",
        lambda content: pd.concat([content["trials"], content["choices"]]),
        [*METHOD_KEYS, "degree", "tuned_on"],
        _tuning,
        ("tuning/beyond/",),
        # Each degree's search starts from those of the easier ones, which the piece repeats.
        lambda run, rows: rows["tuned_on"] * rows["updates"].fillna(0),
        overlap=3,
    ),
    "hidden solutions": Step(
        _FILES + "planted",
        lambda content: content["runs"].rename(columns={"graph": "instance"}),
        [*METHOD_KEYS, *SETTINGS, *_GIVEN],
        _recovery,
        ("runs/beyond/planted/",),
        lambda _, rows: rows["size"] * rows["updates"],
    ),
    "phases": Step(
        _FILES + "phases",
        table("runs"),
        ["model", "layers", "width"],
        _phases,
        ("runs/beyond/phases/",),
        lambda _, rows: rows["layers"],
    ),
    "stable states": Step(
        _FILES + "landscape",
        lambda content: pd.concat([content["lifts"], content["levels"]]),
        ["layers", "width", "drift"],
        _landscape,
        ("runs/beyond/landscape",),
        lambda _, rows: rows["states"],
    ),
}
