"""How soon quenches settle, whether they all do, and what drift changes in that."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from mlift.analysis.claims import Claim, exceeds, falls_below, on_the_best_reading
from mlift.analysis.intervals import exponential, jackknife_interval, share_interval
from mlift.studies.judging import estimate_in
from mlift.studies.quench.columns import Point
from mlift.studies.quench.measurements import Measurements

PAPER_CAP = 200_000
_FEW = 0.1
_LASTING = 0.01  # of the lifts: the paper's hundreds of them would have shown a larger share


def oscillations(
    data: Measurements, directed: list[Point], composed: Point, cap: int
) -> Iterator[Claim]:
    tests = [
        unsettled_lifts(data, directed, cap)._replace(reading="authors"),
        unsettled_lifts(data, [composed], cap)._replace(reading="printed"),
    ]
    yield from (on_the_best_reading("quench.oscillations", *tests), *tests)


def unsettled_lifts(data: Measurements, points: list[Point], cap: int) -> Claim:
    """Runs on one lift tend to share its fate, so the units are lifts."""
    lifts = pd.concat(data.lifts(point) for point in points if point["layers"] > 1)
    moving, wiring = lifts.loc[lifts["capped"] > 0, "moving"], points[-1]["wiring"]
    share = share_interval(len(moving), len(lifts))
    numbers = {"wiring": wiring, "lifts": len(lifts), "cap": cap, "bound": _LASTING}
    claim = Claim(
        f"quench.oscillations.{wiring}", share, falls_below(share, _LASTING), numbers, "control"
    )
    if len(moving):
        counts = {"unsettled": len(moving), "mild": (moving < _FEW).sum()}
        claim = claim.noting("some_move", share_of_runs=lifts["capped"].mean(), few=_FEW, **counts)
    return claim.unless_comparable(cap == PAPER_CAP, "other_cap", paper_cap=PAPER_CAP)


def drift_lowers_residual(effects: pd.DataFrame, point: Point) -> Claim:
    """The paper shows this in a figure, and does not say it."""
    ring = {"drift": point["drift"], "layers": point["layers"]}
    effect = effects.set_index(list(ring)).loc[tuple(ring.values())]
    ratio = estimate_in(effect, "residual_ratio")
    return Claim("quench.drift", ratio, exceeds(ratio, 1), ring, "control", "authors")


def drift_saves_time(
    data: Measurements, still: list[Point], drifting: list[Point], cap: int
) -> Claim:
    lifted = [point for point in still + drifting if point["layers"] > 1]
    sweeps = np.column_stack([data.per_instance(point, "sweeps") for point in lifted])
    signs = np.repeat([1, -1], len(lifted) // 2)
    ratio = exponential(
        jackknife_interval(sweeps, lambda means: 2 * np.mean(signs * np.log(means)))
    )
    layers = {"fewest_layers": lifted[0]["layers"], "most_layers": lifted[-1]["layers"]}
    numbers = {"drift": drifting[-1]["drift"]} | layers
    return Claim(
        "quench.drift_sweeps", ratio, exceeds(ratio, 1), numbers, reading="authors"
    ).unless_comparable(cap == PAPER_CAP, "mean_depends_on_cap", cap=cap, paper_cap=PAPER_CAP)
