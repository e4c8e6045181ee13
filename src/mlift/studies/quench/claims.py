"""What the paper says of quenches."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from mlift.analysis.claims import (
    Claim,
    agrees,
    all_of,
    exceeds,
    falls_below,
    lies_within,
    not_rejected,
)
from mlift.analysis.intervals import (
    Estimate,
    mean_interval,
    positive_mean_interval,
    ratio_interval,
    share_interval,
)
from mlift.studies.quench.measurements import Measurements
from mlift.studies.rows import Row
from mlift.studies.steps import Settings

PAPER_SIZE, PAPER_DEGREE, PAPER_DRIFT = 50, 3, 1.5
PAPER_EXPONENT, PAPER_EXPONENT_ERROR = -0.67, 0.06
PAPER_INSTANCES, PAPER_CAP = 10, 200_000
PAPER_KS_P = {60: 0.157, 90: 0.104, 120: 0.295}
_DECOUPLED = 0.1
_TELLING_LAYERS = 100
_LASTING = 0.001  # the paper's 500 runs at each point would have shown a larger share


def quench_claims(settings: Settings, data: Measurements) -> Iterator[Claim]:
    lines = {line["drift"]: line["points"] for line in settings["by_drift"]}
    drift, degree = settings["drift"], settings["degree"]
    size = lines[drift][0]["size"]
    claims = [
        _optimal_width(data, points, settings["profile_layers"], other, other == drift)
        for other, points in sorted(lines.items(), key=lambda line: line[0] != drift)
    ]
    profiled = {
        other: next(point for point in points if point["layers"] == settings["profile_layers"])
        for other, points in lines.items()
    }
    claims += [_decoupling(data, profiled[d], settings["unlifted"], d == drift) for d in (drift, 0)]
    claims.append(_exponent(data, lines[drift], drift))
    claims += _drift(data, lines[0][-1], lines[drift][-1], settings["max_sweeps"])
    claims.append(_oscillations(data, lines[drift], settings["max_sweeps"]))
    for claim in claims:
        yield claim.unless_comparable(
            (size, degree, drift) == (PAPER_SIZE, PAPER_DEGREE, PAPER_DRIFT),
            f"Run at N = {size}, degree {degree}, drift {drift:g}; the paper has 50, 3 and 1.5.",
        )
    for points in settings["by_size"]:
        size, block_size = points[0]["size"], points[0]["block_size"]
        yield _scaling(data, points).unless_comparable(
            size in PAPER_KS_P and (degree, block_size) == (PAPER_DEGREE, 2),
            "The paper has N = 60, 90 and 120, degree 3 and L = 2.",
        )


def _optimal_width(
    data: Measurements, points: list[Row], layers: int, drift: float, headline: bool
) -> Claim:
    point = next(point for point in points if point["layers"] == layers)
    inner, ends = data.chosen_width(point, "best_inner"), (point["widths"][0], point["widths"][-1])
    at_inner, *at_ends = (data.per_instance(point, "residual", width) for width in (inner, *ends))
    gains = [mean_interval(at_end - at_inner) for at_end in at_ends]
    smaller = Estimate(*map(min, zip(*gains, strict=True)))
    return Claim(
        "quench.optimal_width" + ("" if headline else f".drift{drift:g}"),
        f"The residual is lowest at an intermediate width (M = {layers}, drift {drift:g}). "
        f"Measured: how far width {inner:g} lies below the better of {ends[0]:g} and {ends[1]:g}.",
        "> 0",
        smaller,
        exceeds(smaller, 0),
        "paper" if headline else "control",
    )


def _decoupling(data: Measurements, point: Row, unlifted: Row, headline: bool) -> Claim:
    width, drift = point["widths"][0], point["drift"]
    residuals = data.per_instance(point, "residual", width), data.per_instance(unlifted, "residual")
    ratio = ratio_interval(*residuals)
    return Claim(
        "quench.decoupling" + ("" if headline else f".drift{drift:g}"),
        f"As the width goes to 0 the layers decouple, and quench as copies do (drift {drift:g}). "
        f"Measured: the residual at width {width:g} and M = {point['layers']} over that with no "
        f"lift, which should be within {_DECOUPLED:.0%} of 1.",
        "1",
        ratio,
        lies_within(ratio, 1 - _DECOUPLED, 1 + _DECOUPLED),
        "paper" if headline else "control",
    ).unless_comparable(width <= 0.3, "That width is not small.")


def _oscillations(data: Measurements, points: list[Row], cap: int) -> Claim:
    lifted = [point for point in points if point["layers"] > 1]
    shares = np.mean([data.per_instance(point, "capped") for point in lifted], axis=0)
    # With no such run at all, the instances still bound the share of those that have one.
    share = positive_mean_interval(shares) if shares.any() else share_interval(0, len(shares))
    return Claim(
        "quench.oscillations",
        f"Quenches settle, with no lasting oscillations: fewer than {_LASTING:.1%} keep moving. "
        f"Measured: the share of runs that still improve after {cap:,} sweeps, over M = "
        f"{lifted[0]['layers']} to {lifted[-1]['layers']} at the best widths.",
        "0",
        share,
        falls_below(share, _LASTING),
    ).unless_comparable(cap == PAPER_CAP, f"The paper has a cap of {PAPER_CAP:,}.")


def _exponent(data: Measurements, points: list[Row], drift: float) -> Claim:
    exponent = data.power_law(points).exponent
    return Claim(
        "quench.exponent",
        f"At drift {drift:g} the residual falls as M to the power −0.67 ± 0.06. "
        f"Measured: the exponent over M = {points[0]['layers']} to {points[-1]['layers']}.",
        str(PAPER_EXPONENT),
        exponent,
        agrees(exponent, PAPER_EXPONENT, PAPER_EXPONENT_ERROR, 2 * PAPER_EXPONENT_ERROR),
    )


def _drift(data: Measurements, still: Row, drifting: Row, cap: int) -> Iterator[Claim]:
    def both(quantity: str) -> tuple[NDArray, NDArray]:
        return data.per_instance(still, quantity), data.per_instance(drifting, quantity)

    compared = (
        f"at drift 0 over that at {drifting['drift']:g}, at M = {still['layers']} and each at its "
        "best width"
    )
    residual = ratio_interval(*both("residual"))
    statement = f"Drift lowers the residual. Measured: the residual {compared}."
    yield Claim("quench.drift", statement, "> 1", residual, exceeds(residual, 1))

    sweeps = ratio_interval(*both("sweeps"))
    typical = np.median(np.divide(*both("median_sweeps")))
    statement = (
        f"Drift shortens convergence. Measured: the mean number of sweeps {compared}. "
        f"For the median run of the median instance, the ratio is {typical:.2f}."
    )
    yield Claim(
        "quench.drift_sweeps", statement, "> 1", sweeps, exceeds(sweeps, 1)
    ).unless_comparable(
        cap == PAPER_CAP, f"The mean depends on the cap of {cap} sweeps; the paper has {PAPER_CAP}."
    )


def _scaling(data: Measurements, points: list[Row]) -> Claim:
    size, law = points[0]["size"], data.power_law(points)
    statement = (
        f"At N = {size} the residual falls as a power of M, which a KS test does not reject. "
        f"Measured: the exponent; KS p = {law.ks_p:.2g}; largest misfit {law.largest_misfit:.0%}."
    )
    # The test gains power with the instances, so it is also shown at the paper's number of them.
    ends = range(
        PAPER_INSTANCES, len(data.per_instance(points[0], "residual")) + 1, PAPER_INSTANCES
    )
    if len(ends) > 1:
        laws = [data.power_law(points, slice(end - PAPER_INSTANCES, end)) for end in ends]
        p_values = ", ".join(f"{part.ks_p:.2g}" for part in laws)
        statement += f" On {PAPER_INSTANCES} instances at a time, as in the paper, p = {p_values}."
    verdict = all_of(falls_below(law.exponent, 0), not_rejected(law.ks_p))
    thorough = len(ends) > 1 and points[-1]["layers"] >= _TELLING_LAYERS
    return Claim(
        f"quench.scaling.n{size}",
        statement,
        f"< 0 with KS p = {PAPER_KS_P[size]}" if size in PAPER_KS_P else "< 0",
        law.exponent,
        verdict,
    ).unless_comparable(
        thorough or verdict != "reproduced", "So few instances or layers could hardly reject it."
    )
