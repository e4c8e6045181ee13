"""How the residual energy depends on the ring's width: Figure 2c."""

from collections.abc import Iterator

from mlift.analysis.claims import (
    Claim,
    all_of,
    exceeds,
    lies_within,
    on_the_best_reading,
    over_fillings,
)
from mlift.analysis.intervals import Estimate, mean_interval, ratio_interval
from mlift.studies.quench.columns import Point
from mlift.studies.quench.measurements import Measurements

_ALIKE = 0.1  # of two residual energies
_NARROW = 0.3


def optimal_width(
    data: Measurements, by_drift: dict[float, Point], drift: float, composed: Point
) -> Iterator[Claim]:
    tests = {one: beats_both_ends(data, point, f"drift{one:g}") for one, point in by_drift.items()}
    printed = beats_both_ends(data, composed, "composed")._replace(reading="printed")
    yield on_the_best_reading("quench.optimal_width", tests.pop(drift), printed)
    yield from (*tests.values(), printed)


def beats_both_ends(data: Measurements, point: Point, name: str) -> Claim:
    inner, ends = data.chosen_width(point, "best_inner"), (point["widths"][0], point["widths"][-1])
    at_inner, *at_ends = (data.per_instance(point, "residual", width) for width in (inner, *ends))
    gains = [mean_interval(at_end - at_inner) for at_end in at_ends]
    smaller = Estimate(*map(min, zip(*gains, strict=True)))
    ring = {"drift": point["drift"], "layers": point["layers"], "wiring": point["wiring"]}
    return Claim(
        f"quench.optimal_width.{name}",
        smaller,
        exceeds(smaller, 0),
        ring | {"width": inner, "narrowest": ends[0], "widest": ends[1]},
        "control",
        "authors",
    )


def decoupling(
    data: Measurements, still: Point, drifting: Point, unlifted: Point
) -> Iterator[Claim]:
    """The paper names no drift for this limit, so both fill that gap."""

    def control(point: Point) -> Claim:
        width, drift = point["widths"][0], point["drift"]
        ratio = ratio_interval(
            data.per_instance(point, "residual", width), data.per_instance(unlifted, "residual")
        )
        return Claim(
            f"quench.decoupling.drift{drift:g}",
            ratio,
            lies_within(ratio, 1 - _ALIKE, 1 + _ALIKE),
            {"width": width, "drift": drift, "margin": _ALIKE},
            "control",
        ).unless_comparable(width <= _NARROW, "wide_ring")

    tests = control(still), control(drifting)
    verdict = over_fillings(*(test.verdict for test in tests))
    claim = tests[0]._replace(id="quench.decoupling", kind="paper", verdict=verdict)
    yield claim.noting("with_drift", other_drift=drifting["drift"], other=tests[1].estimate.value)
    yield from tests


def wide_limit(data: Measurements, still: Point, drifting: Point) -> Claim:
    """Uniform mixing has neither a width nor a drift, so near it neither may matter."""
    *_, narrower, widest = drifting["widths"]
    ratios = [
        ratio_interval(
            data.per_instance(drifting, "residual", widest),
            data.per_instance(point, "residual", width),
        )
        for point, width in [(drifting, narrower), (still, widest)]
    ]
    return Claim(
        "quench.wide_limit",
        max(ratios, key=lambda ratio: max(ratio.high - 1, 1 - ratio.low)),
        all_of(*(lies_within(ratio, 1 - _ALIKE, 1 + _ALIKE) for ratio in ratios)),
        {"widest": widest, "narrower": narrower, "drift": drifting["drift"], "margin": _ALIKE},
        reading="authors",
    )
