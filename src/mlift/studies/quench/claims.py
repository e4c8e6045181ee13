"""What the paper says of quenches."""

from collections.abc import Iterator

from mlift.analysis.claims import Claim, Verdict, agrees, all_of, exceeds, falls_below
from mlift.analysis.intervals import Estimate, mean_interval, ratio_interval
from mlift.studies.quench.measurements import Measurements
from mlift.studies.rows import Row
from mlift.studies.steps import Settings

PAPER_SIZE, PAPER_DEGREE, PAPER_DRIFT = 50, 3, 1.5
PAPER_EXPONENT, PAPER_EXPONENT_ERROR = -0.67, 0.06
PAPER_KS_P = {60: 0.157, 90: 0.104, 120: 0.295}


def quench_claims(settings: Settings, data: Measurements) -> Iterator[Claim]:
    lines = {line["drift"]: line["points"] for line in settings["by_drift"]}
    drift, degree = settings["drift"], settings["degree"]
    size = lines[drift][0]["size"]
    claims = [
        _optimal_width(data, points, settings["profile_layers"], other, other == drift)
        for other, points in sorted(lines.items(), key=lambda line: line[0] != drift)
    ]
    claims += [_exponent(data, lines[drift], drift), *_drift(data, lines[0][-1], lines[drift][-1])]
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
    at_inner = data.per_instance(point, "residual", inner)
    gains = [mean_interval(data.per_instance(point, "residual", end) - at_inner) for end in ends]
    smaller = Estimate(*map(min, zip(*gains, strict=True)))
    return Claim(
        "quench.optimal_width" + ("" if headline else f".drift{drift:g}"),
        f"The residual is lowest at an intermediate width (M = {layers}, drift {drift:g}). "
        f"Measured: how far width {inner:g} lies below the better of {ends[0]:g} and {ends[1]:g}.",
        "> 0",
        smaller,
        exceeds(smaller, 0),
    )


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


def _drift(data: Measurements, still: Row, drifting: Row) -> Iterator[Claim]:
    for name, quantity, effect in [
        ("quench.drift", "residual", "lowers the residual"),
        ("quench.drift_sweeps", "median_sweeps", "shortens convergence"),
    ]:
        ratio = ratio_interval(*(data.per_instance(point, quantity) for point in (still, drifting)))
        yield Claim(
            name,
            f"Drift {effect}. Measured: {quantity.replace('_', ' ')} at drift 0 over that at "
            f"{drifting['drift']:g}, at M = {still['layers']} and each at its best width.",
            "> 1",
            ratio,
            exceeds(ratio, 1),
        )


def _scaling(data: Measurements, points: list[Row]) -> Claim:
    size, law = points[0]["size"], data.power_law(points)
    fits: Verdict = "reproduced" if law.ks_p > 0.1 else "inconclusive"
    return Claim(
        f"quench.scaling.n{size}",
        f"At N = {size} the residual falls as a power of M, which a KS test does not reject. "
        f"Measured: the exponent; KS p = {law.ks_p:.3f}; largest misfit {law.largest_misfit:.0%}.",
        f"< 0 with KS p = {PAPER_KS_P[size]}" if size in PAPER_KS_P else "< 0",
        law.exponent,
        all_of(falls_below(law.exponent, 0), "differs" if law.ks_p < 0.05 else fits),
    )
