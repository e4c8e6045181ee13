"""The 1-RSB complexity: Figure 9."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from mlift.analysis.claims import Claim, agrees, all_of, exceeds, falls_below, on_the_best_reading
from mlift.analysis.intervals import Estimate, student_interval
from mlift.cavity.population import BATCHES
from mlift.studies.cavity.curves import on_ring
from mlift.studies.cavity.fit_columns import AreaRatio, Complexity
from mlift.studies.judging import estimate_in
from mlift.studies.rows import pick

PAPER_ENERGY, PAPER_RING = -1.2723, (0.8, 1.5)
FACTORIZED_Y = 0.41741  # where the exact Φ has its maximum
_A_CHANGE = 0.05


def of_complexity(fits: Complexity) -> Iterator[Claim]:
    """The authors' code wraps its ring."""
    curves, areas = fits["complexity"], fits["areas"]
    printed, wrapped = (
        areas[areas["kernel"] == kernel].to_dict("records") for kernel in ("ring", "wrapped-ring")
    )
    yield _factorized_energy(curves)
    largest = curves.loc[curves["blocks"].idxmax()]
    comparable = (largest["width"], largest["drift"]) == PAPER_RING and largest["blocks"] == 10
    on_printed_ring = _area_falls("cavity.area.printed", printed)._replace(reading="printed")
    on_printed_ring = on_printed_ring.unless_comparable(
        (curves["blocks"] == 2).any(), "lacks_two_blocks"
    )
    on_wrapped_ring = _area_falls("cavity.area", wrapped)._replace(reading="authors")
    for claim in [
        *_collapse(on_ring("wrapped-ring", curves)),
        on_the_best_reading("cavity.area", on_wrapped_ring, on_printed_ring),
        _each_step(wrapped[1:])._replace(reading="authors"),
        on_printed_ring,
    ]:
        yield claim.unless_comparable(comparable, "other_ring")


def _step(area: AreaRatio) -> Estimate:
    return estimate_in(area, "over_previous")


def _area_falls(name: str, areas: list[AreaRatio]) -> Claim:
    """The area must fall overall, and no step may clearly raise it."""
    overall = estimate_in(areas[-1], "over_one_block")
    rises = any(_step(area).low > 1 + _A_CHANGE for area in areas[1:])
    return Claim(
        name,
        overall,
        "differs" if rises else falls_below(overall, 1 - _A_CHANGE),
        {"blocks": [a["blocks"] for a in areas], "areas": [a["over_one_block"] for a in areas]},
        "control",
    )


def _each_step(areas: list[AreaRatio]) -> Claim:
    least = max(areas, key=lambda area: area["over_previous"])
    return Claim(
        "cavity.area.each_step",
        _step(least),
        all_of(*(falls_below(_step(area), 1 - _A_CHANGE) for area in areas)),
        pick(least, ["blocks", "previous_blocks"]) | {"bound": 1 - _A_CHANGE},
        "control",
    )


def _curve(curves: pd.DataFrame, blocks: int, start: str) -> pd.DataFrame:
    return curves[(curves["blocks"] == blocks) & (curves["start"] == start)]


def _factorized_energy(curves: pd.DataFrame) -> Claim:
    curve = _curve(curves, 1, "integer")
    row = curve.loc[(curve["y"] - FACTORIZED_Y).abs().idxmin()]
    phi = student_interval(row["phi"], row["phi_error"], BATCHES)
    return Claim(
        "cavity.factorized_energy",
        phi,
        agrees(phi, PAPER_ENERGY, 5e-5, slack=2e-4),
        {"y": row["y"], "paper": PAPER_ENERGY},
        "check",
        "printed",
    ).unless_comparable(abs(row["y"] - FACTORIZED_Y) < 0.02, "other_y")


def _collapse(curves: pd.DataFrame) -> Iterator[Claim]:
    blocks = curves["blocks"].max()
    lifted_curve = _curve(curves, blocks, "integer")
    compared = [_curve(curves, 1, "integer"), _curve(curves, 1, "real"), lifted_curve]
    peaks = [curve.loc[curve["complexity"].idxmax()] for curve in compared]
    whole, control, lifted = (peak["complexity"] for peak in peaks)
    errors = np.array([peak["complexity_error"] for peak in peaks])
    remarks = () if peaks[2]["synchronised"] else ("unsynchronised",)

    ratio = lifted / whole
    remaining = student_interval(ratio, np.linalg.norm(errors * [ratio, 0, 1]) / whole, BATCHES)
    share = (control - lifted) / (whole - lifted)
    error = np.linalg.norm(errors * [share, 1, 1 - share]) / abs(whole - lifted)
    due_to_blocks = student_interval(share, error, BATCHES)
    yield Claim(
        "cavity.collapse",
        remaining,
        falls_below(remaining, 1),
        {"blocks": blocks},
        reading="authors",
        remarks=remarks,
    )
    yield Claim(
        "cavity.collapse_needs_blocks",
        due_to_blocks,
        exceeds(due_to_blocks, 0.5),
        reading="authors",
        remarks=remarks,
    )
