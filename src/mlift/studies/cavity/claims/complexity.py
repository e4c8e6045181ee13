"""The 1-RSB complexity: Figure 9."""

import itertools
from collections.abc import Iterator

import numpy as np
import pandas as pd

from mlift.analysis.claims import Claim, agrees, all_of, exceeds, falls_below
from mlift.analysis.intervals import Estimate, student_interval
from mlift.cavity.population import BATCHES
from mlift.studies.cavity.curves import area_draws

PAPER_ENERGY, PAPER_RING = -1.2723, (0.8, 1.5)
FACTORIZED_Y = 0.41741  # where the exact Φ has its maximum
_A_CHANGE = 0.05


def of_complexity(curves: pd.DataFrame) -> Iterator[Claim]:
    """The authors' code wraps its ring. One block is the same on either ring."""
    printed, wrapped = (
        curves[(curves["kernel"] == kernel) | (curves["blocks"] == 1)]
        for kernel in ("ring", "wrapped-ring")
    )
    yield _factorized_energy(curves)
    largest = curves.loc[curves["blocks"].idxmax()]
    comparable = (largest["width"], largest["drift"]) == PAPER_RING and largest["blocks"] == 10
    areas, has_two = _Areas(wrapped), (curves["blocks"] == 2).any()
    on_printed_ring = _Areas(printed).fall("cavity.area.printed", " on the printed ring")
    on_printed_ring = on_printed_ring._replace(reading="printed")
    for claim in [
        *_collapse(wrapped),
        areas.fall("cavity.area", "")._replace(kind="paper", reading="authors"),
        areas.each_step()._replace(reading="authors"),
        on_printed_ring.unless_comparable(has_two, "The two rings differ most at B = 2."),
    ]:
        yield claim.unless_comparable(comparable, "The paper has B = 10, width 0.8 and drift 1.5.")


class _Areas:
    def __init__(self, curves: pd.DataFrame) -> None:
        from_integers = curves[curves["start"] == "integer"]
        self._draws = {blocks: area_draws(rows) for blocks, rows in from_integers.groupby("blocks")}
        self._steps = {step: self._ratio(*step) for step in itertools.pairwise(self._draws)}

    def _ratio(self, fewer: int, more: int) -> Estimate:
        with np.errstate(divide="ignore", invalid="ignore"):
            draws = self._draws[more] / self._draws[fewer]
            return student_interval(draws[0], draws[1:].std(), BATCHES)

    def fall(self, name: str, where: str) -> Claim:
        """The area must fall overall, and no step may clearly raise it."""
        most = max(self._draws)
        overall = self._ratio(1, most)
        rises = any(step.low > 1 + _A_CHANGE for step in self._steps.values())
        areas = ", ".join(f"{self._ratio(1, blocks).value:.2f}" for blocks in self._draws)
        return Claim(
            name,
            f"The area under the complexity curve falls as blocks are added{where}. Measured: the "
            f"area at B = {most} over that at B = 1; no step may raise it. At B = "
            f"{', '.join(map(str, self._draws))} the areas are as {areas}.",
            "< 1",
            overall,
            "differs" if rises else falls_below(overall, 1 - _A_CHANGE),
            "control",
        )

    def each_step(self) -> Claim:
        fewer, more = max(self._steps, key=lambda step: self._steps[step].value)
        return Claim(
            "cavity.area.each_step",
            f"The area falls at every step in B. Measured: the area at B = {more} over that at "
            f"B = {fewer}, which is the smallest fall. It should be below {1 - _A_CHANGE}.",
            "< 1",
            self._steps[fewer, more],
            all_of(*(falls_below(step, 1 - _A_CHANGE) for step in self._steps.values())),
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
        "With one block, population dynamics gives the factorised ground-state energy. "
        f"Measured: Φ at y = {row['y']:g}.",
        str(PAPER_ENERGY),
        phi,
        agrees(phi, PAPER_ENERGY, 5e-5, 2e-4),
        "check",
        "printed",
    ).unless_comparable(abs(row["y"] - FACTORIZED_Y) < 0.02, "Φ has its maximum at y = 0.417.")


def _collapse(curves: pd.DataFrame) -> Iterator[Claim]:
    blocks = curves["blocks"].max()
    lifted_curve = _curve(curves, blocks, "integer")
    compared = [_curve(curves, 1, "integer"), _curve(curves, 1, "real"), lifted_curve]
    peaks = [curve.loc[curve["complexity"].idxmax()] for curve in compared]
    whole, control, lifted = (peak["complexity"] for peak in peaks)
    errors = np.array([peak["complexity_error"] for peak in peaks])
    flag = "" if peaks[2]["synchronised"] else " The blocks are not synchronised at that peak."

    ratio = lifted / whole
    remaining = student_interval(ratio, np.linalg.norm(errors * [ratio, 0, 1]) / whole, BATCHES)
    share = (control - lifted) / (whole - lifted)
    error = np.linalg.norm(errors * [share, 1, 1 - share]) / abs(whole - lifted)
    due_to_blocks = student_interval(share, error, BATCHES)
    yield Claim(
        "cavity.collapse",
        f"The lift lowers the complexity. Measured: the largest Σ at B = {blocks} over that at "
        f"B = 1.{flag}",
        "< 1",
        remaining,
        falls_below(remaining, 1),
        reading="authors",
    )
    yield Claim(
        "cavity.collapse_needs_blocks",
        "Most of the fall in complexity is due to the blocks. Measured: the share of it that one "
        f"block does not also show, when it starts from real-valued fields.{flag}",
        "> 0.5",
        due_to_blocks,
        exceeds(due_to_blocks, 0.5),
        "control",
    )
