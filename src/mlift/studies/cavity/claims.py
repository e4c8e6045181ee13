"""What the paper's cavity theory says."""

import itertools
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pandas as pd

from mlift.analysis.claims import Claim, Kind, agrees, all_of, exceeds, falls_below, lies_within
from mlift.analysis.intervals import (
    Estimate,
    exponential,
    jackknife_interval,
    mean_interval,
    share_interval,
    student_interval,
)
from mlift.analysis.power_law import fit_power_law
from mlift.cavity.population import BATCHES
from mlift.studies.cavity.contraction import DAMPING
from mlift.studies.cavity.curves import area_draws, crossing, half_way, threshold_width

PAPER_ENERGY, PAPER_RING = -1.2723, (0.8, 1.5)
FACTORIZED_Y = 0.41741  # where the exact Φ has its maximum
_ALIKE_WIDTHS = (0.75, 1.25)
_OVERLAP_MISS = 0.1
_RATE_TOLERANCE = 0.02
_EXPONENT_TOLERANCE = 0.2
_NO_SHRINKAGE = 0.9
_NOTABLE_SHARE = 0.01
_A_FALL = 0.95
_UNKNOWN = Estimate(np.nan, np.nan, np.nan)


def cavity_claims(
    curves: pd.DataFrame,
    overlaps: pd.DataFrame,
    spins: pd.DataFrame,
    contraction: dict[str, Any],
    nudges: pd.DataFrame,
    covers: pd.DataFrame,
) -> Iterator[Claim]:
    yield _bethe_limit(covers)
    yield from _overlap(overlaps, spins)
    yield _contraction(contraction["rates"])
    yield _symmetric_wiring(contraction["covers"])
    yield from _momentum(contraction["drifts"])
    yield from _forcing(nudges)
    yield _destabilises(nudges)
    yield _factorized_energy(curves)
    yield from _collapse(curves)
    yield _area(curves)


def _bethe_limit(covers: pd.DataFrame) -> Claim:
    gaps = covers.pivot(index="instance", columns="layers", values="excess").abs()
    exponent = fit_power_law(gaps.columns.to_numpy(), gaps.to_numpy(), 0).exponent
    return Claim(
        "cavity.bethe_limit",
        "The lift's free energy tends to Bethe's as 1/M. Measured: the exponent of their distance, "
        f"from exact sums over M = {gaps.columns[0]} to {gaps.columns[-1]}, which should be within "
        f"{_EXPONENT_TOLERANCE} of −1.",
        "-1",
        exponent,
        lies_within(exponent, -1 - _EXPONENT_TOLERANCE, -1 + _EXPONENT_TOLERANCE),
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
    ).unless_comparable(abs(row["y"] - FACTORIZED_Y) < 0.02, "Φ has its maximum at y = 0.417.")


def _overlap(overlaps: pd.DataFrame, spins: pd.DataFrame) -> Iterator[Claim]:
    """Each claim must hold at every B, and shows the worst."""
    theory = dict(iter(overlaps.groupby("blocks")))
    runs = {
        blocks: rows.pivot(index="instance", columns="width", values="overlap").to_numpy()
        for blocks, rows in spins.groupby("blocks")
    }

    def at_width(name: str, statement: str, predicted: Callable, kind: Kind) -> Claim:
        def ratio(blocks: int) -> Estimate:
            widths, critical = theory[blocks]["width"].to_numpy(), predicted(theory[blocks])
            return jackknife_interval(runs[blocks], lambda q: half_way(widths, q) / critical)

        ratios = {blocks: ratio(blocks) for blocks in theory}
        worst = max(ratios, key=lambda blocks: np.nan_to_num(abs(ratios[blocks].value - 1)))
        verdicts = (lies_within(ratio, *_ALIKE_WIDTHS) for ratio in ratios.values())
        statement = f"{statement}, at the worst B ({worst}). It should be within 25% of 1."
        return Claim(name, statement, "1", ratios[worst], all_of(*verdicts), kind)

    misses = {
        (blocks, width): mean_interval(column - predicted)
        for blocks, rows in theory.items()
        for width, predicted, column in zip(
            rows["width"], rows["overlap"], runs[blocks].T, strict=True
        )
    }
    worst = max(misses, key=lambda point: abs(misses[point].value))
    yield Claim(
        "cavity.overlap.values",
        "Cavity theory gives the overlap between blocks of spins. Measured: its largest miss, at "
        f"B = {worst[0]} and width {worst[1]:g}, which should be within {_OVERLAP_MISS} of 0.",
        "0",
        misses[worst],
        lies_within(misses[worst], -_OVERLAP_MISS, _OVERLAP_MISS),
    )
    measured = "Measured: the width at which their overlap has risen half way, over"
    yield at_width(
        "cavity.overlap",
        f"Cavity theory gives the width at which blocks of spins synchronise. {measured} the same "
        "for the theory",
        lambda rows: half_way(rows["width"].to_numpy(), rows["overlap"].to_numpy()),
        "control",
    )
    yield at_width(
        "cavity.threshold",
        f"Blocks of spins synchronise at the contraction threshold of zero temperature. {measured} "
        "that threshold",
        lambda rows: threshold_width(rows, "contraction"),
        "paper",
    )
    yield at_width(
        "cavity.threshold.mean_gain",
        f"They do so if the threshold takes the population's mean gain. {measured} that threshold",
        lambda rows: threshold_width(rows, "mean_contraction"),
        "control",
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
        "check",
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
        "check",
    )
    for case, name, setting in [
        ("", "", "undamped"),
        ("damped_", ".damped", f"with damping {DAMPING}"),
        ("ferromagnet_", ".ferromagnet", f"with damping {DAMPING}, on a ferromagnet"),
    ]:
        still, drifting = drifts[f"{case}still_rate"], drifts[f"{case}drifting_rate"]
        speed = mean_interval(np.log(drifting) / np.log(still))
        yield Claim(
            f"cavity.momentum_accelerates{name}",
            f"Drift speeds up synchronisation ({setting}). Measured: the decay rate of ‖δ‖ at "
            f"drift {drifts['drift'].iloc[0]:g} over that at drift 0, which should pass 1.02.",
            "> 1",
            speed,
            exceeds(speed, 1 + _RATE_TOLERANCE),
            "control" if case else "paper",
        ).unless_comparable((still < 1).all(), "But ‖δ‖ does not decay at this width.")


def _symmetric_wiring(covers: pd.DataFrame) -> Claim:
    kept = mean_interval(covers["rate"] / covers["unmixed_rate"])
    annealed = (covers["annealed_rate"] / covers["unmixed_rate"]).mean()
    return Claim(
        "cavity.symmetric_wiring",
        "A symmetric wiring gives no shrinkage. Measured: the factor on ‖δ‖ per step of BP on such "
        f"a lift, over that with no mixing, which should pass {_NO_SHRINKAGE}. Annealed mixing by "
        f"the same ring gives {annealed:.2f}.",
        "1",
        kept,
        exceeds(kept, _NO_SHRINKAGE),
    )


def _forcing(nudges: pd.DataFrame) -> Iterator[Claim]:
    """The geometric mean over the stable states that any forcing reaches."""
    forced = nudges[(nudges["uniform_first_forcing"] > 0) & (nudges["first_forcing"] > 0)]
    for column, name, statement, measured in [
        ("forcing", "", "", "‖ξ‖ summed over the return from the same small nudge"),
        ("first_forcing", ".equal_spread", " even at equal δ", "‖ξ‖ just after that nudge"),
    ]:
        logs = np.log(forced[column] / forced[f"uniform_{column}"])
        ratio = exponential(mean_interval(logs)) if len(logs) > 1 else _UNKNOWN
        yield Claim(
            f"cavity.forcing{name}",
            f"A ring gives stronger forcing ξ than uniform mixing{statement}. Measured: "
            f"{measured}, for the ring over uniform mixing, in {len(logs)} stable states.",
            "> 1",
            ratio,
            exceeds(ratio, 1),
            "control" if name else "paper",
        )


def _destabilises(nudges: pd.DataFrame) -> Claim:
    share = share_interval(int(nudges["destabilised"].sum()), len(nudges))
    return Claim(
        "cavity.destabilises",
        "A lift can make a stable BP fixed point unstable. Measured: the share of "
        f"{len(nudges)} stable states in which a small difference between blocks grows, which "
        f"should pass {_NOTABLE_SHARE}.",
        "> 0",
        share,
        exceeds(share, _NOTABLE_SHARE),
    )


def _area(curves: pd.DataFrame) -> Claim:
    whole = curves[curves["start"] == "integer"]
    areas = {blocks: area_draws(rows) for blocks, rows in whole.groupby("blocks")}
    ratios = {}
    for fewer, more in itertools.pairwise(areas):
        with np.errstate(divide="ignore", invalid="ignore"):
            draws = areas[more] / areas[fewer]
            ratios[fewer, more] = student_interval(draws[0], draws[1:].std(), BATCHES)
    worst = max(ratios, key=lambda step: ratios[step].value)
    steps = ", ".join(f"{areas[blocks][0] / areas[1][0]:.2f}" for blocks in areas if areas[1][0])
    return Claim(
        "cavity.area",
        f"The area under Σ falls as B grows. Measured: the area at B = {worst[1]} over that at "
        f"B = {worst[0]}, the least of the falls, which should be below {_A_FALL}. At B = "
        f"{', '.join(map(str, areas))} the areas are as {steps}.",
        "< 1",
        ratios[worst],
        all_of(*(falls_below(ratio, _A_FALL) for ratio in ratios.values())),
    ).unless_comparable(*_at_papers_ring(whole))


def _at_papers_ring(curves: pd.DataFrame) -> tuple[bool, str]:
    largest = curves.loc[curves["blocks"].idxmax()]
    comparable = (largest["width"], largest["drift"]) == PAPER_RING and largest["blocks"] == 10
    return comparable, "The paper has B = 10, width 0.8 and drift 1.5."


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
            "Most of the fall in complexity is due to the blocks. Measured: the share of it that "
            f"B = 1 does not also show when it is started from real-valued fields.{flag}",
            "> 0.5",
            due_to_blocks,
            exceeds(due_to_blocks, 0.5),
            "control",
        ),
    ]
    for claim in claims:
        yield claim.unless_comparable(*_at_papers_ring(lifted_curve))
