"""What `mlift verify` computes again of the cavity study."""

from collections.abc import Callable

import pandas as pd

from mlift.studies.cavity import contraction, covers, escape, lifts, populations, spins
from mlift.studies.cavity.columns import Point
from mlift.studies.lifts import pack_lifts
from mlift.studies.pieces import Content, Piece, Planned, Step, table

_FILES = "measurements/cavity/"


def _population(run: Planned, piece: Piece) -> Content:
    return {"populations": [populations.run_point(run.plan.seed, piece.cell)]}


def _overlap(run: Planned, piece: Piece) -> Content:
    settings, ring = run.plan.part("overlap"), piece.cell | {"instance": piece.instance}
    problems = run.problems("overlap", piece.instance + 1)
    drawn = pack_lifts([lifts.lift_of(settings, ring, problems[-1])])
    return {"spins": spins.run(settings, problems, drawn)["table"]}


def _on_one_instance(
    part: str, measure: Callable, file: str, rows: Callable[[Content], pd.DataFrame]
) -> Step:
    def compute(run: Planned, piece: Piece) -> Content:
        found = measure(run.plan.part(part), [run.problem(part, piece.instance)], piece.instance)
        return {"covers": found["table"]} if "table" in found else found

    return Step(_FILES + file, rows, [], compute, (f"runs/cavity/{part}",))


def _contraction(rows: Callable[[Content], pd.DataFrame]) -> Step:
    return _on_one_instance("contraction", contraction.measure, "overlap", rows)


def _escape(rows: Callable[[Content], pd.DataFrame]) -> Step:
    return _on_one_instance("escape", escape.measure, "escape", rows)


def _rates(content: Content) -> pd.DataFrame:
    return pd.concat([content[name] for name in ("rates", "drifts", "covers")])


def _trajectory(content: Content) -> pd.DataFrame:
    """It belongs to the first instance on which the lift ends lower, or else to the first."""
    trials = content["trials"]
    lower = trials[(trials["dynamics"] == "lifted") & (trials["outcome"] == "lower")]
    return content["trajectory"].assign(
        instance=(lower if len(lower) else trials)["instance"].min()
    )


STEPS = {
    "populations": Step(
        _FILES,
        table("populations"),
        list(Point.__annotations__),
        _population,
        ("runs/cavity/populations/",),
        lambda _, rows: rows["population"] * (rows["burn_in"] + rows["sweeps"]) * rows["blocks"],
    ),
    "overlaps of spins": Step(
        _FILES,
        table("spins"),
        ["blocks", "block_size", "width"],
        _overlap,
        ("runs/cavity/overlap",),
    ),
    "contraction": _contraction(_rates),
    "traces": _contraction(table("traces")),
    "kicks": _escape(table("trials")),
    "nudges": _escape(table("nudges")),
    "trajectory": _escape(_trajectory),
    "free energies": _on_one_instance("covers", covers.measure, "covers", table("covers")),
}
