"""Whether a lift changes how the cost grows. These statements are ours."""

from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd

from mlift.analysis.claims import Claim, Verdict, exceeds, falls_below
from mlift.analysis.intervals import LEAST_UNITS_TO_RESAMPLE
from mlift.studies.judging import estimate_in
from mlift.studies.mis.paper import PAPER_GRAPHS
from mlift.studies.rows import AnyRow, pick
from mlift.studies.scaling.fit_columns import Growth, Spins
from mlift.studies.scaling.fits import PAPERS_RISE

_PAIR = ["algorithm", "baseline", "layers", "wiring", "size"]


def judge(measurements: Mapping[str, Any], fits: Mapping[str, Any]) -> Iterator[Claim]:
    degree = measurements["scaling/sets"]["parameters"]["degree"]
    claims = [
        *of_sets(fits["scaling/sets"]["growth"], degree),
        *of_spins(fits["scaling/spins"]),
        *of_residuals(fits["scaling/residuals"]["scaling_residuals"]),
    ]
    return (claim._replace(kind="beyond") for claim in claims)


def _grows(id: str, row: AnyRow, name: str, numbers: AnyRow) -> Claim:
    return Claim(
        f"scaling.{id}", estimate_in(row, name), exceeds(estimate_in(row, name), 1), numbers
    )


def _as_much_as_the_papers(is_real: Verdict, is_less: Verdict) -> Verdict:
    """An effect must be there, and not clearly smaller than the paper's."""
    if is_less == "reproduced":
        return "differs"
    return "reproduced" if is_real == "reproduced" else "inconclusive"


def of_sets(growth: pd.DataFrame, degree: int) -> Iterator[Claim]:
    """The density is varied at the size that is nearest to the paper's."""
    for name, table in growth.groupby("algorithm"):
        rows: list[Growth] = table.to_dict("records")
        row = min(rows, key=lambda one: abs(one["size"] - PAPER_GRAPHS[0]))
        numbers = pick(row, [*_PAIR, "lowest_density", "highest_density", "implied"])
        with_density = _grows(f"sets.{name}.density", row, "growth", numbers)
        yield with_density

        ratio, rise = estimate_in(row, "over_implied"), estimate_in(row, "rise")
        verdict = _as_much_as_the_papers(with_density.verdict, falls_below(ratio, 1))
        shared = Claim(f"scaling.sets.{name}.papers_rise", ratio, verdict, numbers)
        verdict = _as_much_as_the_papers(exceeds(rise, 0), falls_below(rise, PAPERS_RISE))
        free = Claim(f"scaling.sets.{name}.rise", rise, verdict, numbers | {"paper": PAPERS_RISE})
        free = free.unless_comparable(row["constrained"], "unconstrained").unless_comparable(
            row["instances"] >= LEAST_UNITS_TO_RESAMPLE, "few_instances"
        )
        for claim in (shared, free):
            yield claim.unless_comparable((row["size"], degree) == PAPER_GRAPHS, "other_graphs")

        numbers = pick(rows[-1], [*_PAIR, "common_density"]) | {"smallest": rows[0]["size"]}
        claim = _grows(f"sets.{name}.size", rows[-1], "over_smallest", numbers)
        yield claim.unless_comparable(len(rows) > 1, "one_size")


def of_spins(fits: Spins) -> Iterator[Claim]:
    sizes = fits["scaling_spins"].to_dict("records")
    law = next(row for row in fits["slopes"].to_dict("records") if row["law"] == "exponential")
    change, numbers = (
        estimate_in(law, "change"),
        pick(law, ["smallest", "largest", "unlifted", "lifted"]),
    )
    claims = [
        _grows(
            "spins.speed_up", sizes[-1], "pooled_speed_up", pick(sizes[-1], ["size", "best_layers"])
        ),
        Claim("scaling.spins.slope", change, falls_below(change, 0), numbers),
    ]
    seldom = sum(row["seldom_reached"] for row in sizes)
    yield from (claim.noting("seldom", seldom=seldom) if seldom else claim for claim in claims)


def of_residuals(table: pd.DataFrame) -> Iterator[Claim]:
    """At the largest size and the most work."""
    first, *_, last = table.to_dict("records")
    numbers = pick(last, ["size", "work", "layers", "gain"])
    numbers |= {"smallest": first["size"], "least_work": first["work"]}
    yield _grows("residuals.saving", last, "saving", numbers)
    yield _grows("residuals.work", last, "over_least_work", numbers)
    claim = _grows("residuals.size", last, "over_smallest", numbers)
    yield claim.unless_comparable(first["size"] < last["size"], "one_size")
