"""What the paper's cavity theory says."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from mlift.analysis.claims import Claim, agrees, all_of, exceeds, falls_below
from mlift.analysis.intervals import (
    Estimate,
    jackknife_interval,
    mean_interval,
    student_interval,
)
from mlift.cavity.population import BATCHES

PAPER_ENERGY, PAPER_RING = -1.2723, (0.8, 1.5)
FACTORIZED_Y = 0.41741  # where the exact Φ has its maximum
_OVERLAP_TOLERANCE = 0.25
_RATE_TOLERANCE = 0.02


def cavity_claims(
    curves: pd.DataFrame, overlaps: pd.DataFrame, spins: pd.DataFrame, contraction: dict[str, Any]
) -> Iterator[Claim]:
    yield _factorized_energy(curves)
    yield _overlap(overlaps, spins)
    yield _contraction(contraction["rates"])
    yield from _momentum(contraction["drifts"])
    yield from _collapse(curves)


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
    ).unless_comparable(abs(row["y"] - FACTORIZED_Y) < 0.02, "Φ has its maximum at y = 0.417.")


def crossing(widths: NDArray, values: NDArray, level: float) -> float:
    """The width after which the values stay above `level`, or NaN if that is off the grid."""
    below = np.flatnonzero(values < level)
    if len(below) == 0 or below[-1] == len(values) - 1:
        return np.nan
    pair = slice(below[-1], below[-1] + 2)
    return float(np.interp(level, values[pair], widths[pair]))


def _half_way(widths: NDArray, overlaps: NDArray) -> float:
    return crossing(widths, overlaps, (overlaps[0] + 1) / 2)


def _overlap(overlaps: pd.DataFrame, spins: pd.DataFrame) -> Claim:
    def ratio(blocks: int) -> Estimate:
        theory = overlaps[overlaps["blocks"] == blocks]
        widths = theory["width"].to_numpy()
        runs = spins[spins["blocks"] == blocks].pivot(
            index="instance", columns="width", values="overlap"
        )
        predicted = _half_way(widths, theory["overlap"].to_numpy())
        return jackknife_interval(
            runs.to_numpy(), lambda means: _half_way(widths, means) / predicted
        )

    ratios = {blocks: ratio(blocks) for blocks in overlaps["blocks"].unique()}
    worst = max(ratios, key=lambda blocks: abs(ratios[blocks].value - 1))
    return Claim(
        "cavity.overlap",
        "Cavity theory predicts the width at which blocks of spins synchronise, here meaning "
        "within 25%. Measured: the width at which the overlap has risen half way, for spins over "
        f"that for the theory, at the worst B ({worst}).",
        "1",
        ratios[worst],
        all_of(*(agrees(r, 1, _OVERLAP_TOLERANCE, _OVERLAP_TOLERANCE) for r in ratios.values())),
    )


def _contraction(rates: pd.DataFrame) -> Claim:
    ratios = [
        crossing(rows["width"].to_numpy(), -np.log(rows["measured"].to_numpy()), 0)
        / rows["critical_width"].iloc[0]
        for _, rows in rates.groupby("instance")
    ]
    ratio = mean_interval(ratios)
    return Claim(
        "cavity.contraction",
        "Blocks synchronise beyond the width where ρ(WK)·σ₂(Q) = 1. Measured: the width "
        "where ‖δ‖ stops growing under mixed BP, over the predicted one.",
        "1",
        ratio,
        agrees(ratio, 1, _RATE_TOLERANCE, 2 * _RATE_TOLERANCE),
    )


def _momentum(drifts: pd.DataFrame) -> Iterator[Claim]:
    ratio = mean_interval(drifts["fitted_momentum"] / drifts["predicted_momentum"])
    yield Claim(
        "cavity.momentum",
        "Under drift a joint mode obeys a heavy-ball recurrence with momentum |νφ|². Measured: the "
        "momentum fitted to iterations of mixed BP, over the predicted one.",
        "1",
        ratio,
        agrees(ratio, 1, _RATE_TOLERANCE, _RATE_TOLERANCE),
    )
    speed = mean_interval(np.log(drifts["drifting_rate"]) / np.log(drifts["still_rate"]))
    yield Claim(
        "cavity.momentum_accelerates",
        "That momentum speeds up synchronisation, here meaning by more than 2%. Measured: the "
        f"decay rate of ‖δ‖ at drift {drifts['drift'].iloc[0]:g} over that at drift 0, undamped.",
        "> 1",
        speed,
        exceeds(speed, 1 + _RATE_TOLERANCE),
    ).unless_comparable((drifts["still_rate"] < 1).all(), "But ‖δ‖ does not decay at this width.")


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
    claims = [
        Claim(
            "cavity.collapse",
            f"The lift lowers the complexity. Measured: the largest Σ at B = {blocks} over that at "
            f"B = 1 with whole fields.{flag}",
            "< 1",
            remaining,
            falls_below(remaining, 1),
        ),
        Claim(
            "cavity.collapse_needs_blocks",
            "Most of that fall is due to the blocks. Measured: the share of it that B = 1 does not "
            f"also show when it is started from real-valued fields.{flag}",
            "> 0.5",
            due_to_blocks,
            exceeds(due_to_blocks, 0.5),
        ),
    ]
    ring = tuple(lifted_curve[["width", "drift"]].iloc[0])
    for claim in claims:
        yield claim.unless_comparable(
            ring == PAPER_RING and blocks == 10, "The paper has B = 10, width 0.8 and drift 1.5."
        )
