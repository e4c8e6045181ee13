from functools import cache

import numpy as np
import pandas as pd
import pytest
from detectors import ERRORS, assert_detects, published, shares

from mlift.studies.quench import tables
from mlift.studies.quench.claims import laws, settling, widths
from mlift.studies.quench.measurements import Measurements

ONE_SIZE = published("quench/one_size")["parameters"]
STILL, DRIFTING = (line["points"] for line in ONE_SIZE["by_drift"][:2])
AT_60 = published("quench/all_sizes")["parameters"]["by_size"][0]
PROFILED = [next(p for p in line if p["layers"] == 20) for line in (STILL, DRIFTING)]
POINTS = {id(point): point for point in [*STILL, *DRIFTING, *AT_60, ONE_SIZE["unlifted"]]}


@cache
def real(part):
    return Measurements.of(published(part))


@cache
def relative(key, quantity, width):
    point = POINTS[key]
    data = real("quench/all_sizes" if point["tuned"] else "quench/one_size")
    values = data.per_instance(point, quantity, width)
    return values / values.mean()


class Synthetic(Measurements):
    """Our instances' scatter, about the means that a function gives."""

    def __init__(self, mean_at, rng):
        self.mean_at, self.picks, self._seed = mean_at, rng.integers(30, size=30), 0

    def per_instance(self, point, quantity, width=None):
        return self.mean_at(point, width) * relative(id(point), quantity, width)[self.picks]

    def chosen_width(self, point, mark="best"):
        return 0.8


def of_curve(points, curve):
    def judge(rng):
        fits = tables._over_ranges(Synthetic(lambda p, _: curve(p["layers"]), rng), points)
        return laws.power_law("law", fits), laws.exponent(fits)

    return shares(judge)


@pytest.mark.parametrize("points", [DRIFTING, AT_60])
def test_no_other_curve_passes_for_a_power_law(points):
    first, last = points[0]["layers"], points[-1]["layers"]
    law = of_curve(points, lambda m: m**-0.67)
    exponential = of_curve(points, lambda m: (last / first) ** (-0.67 * m / (last - first)))
    assert_detects(law, exponential, ["law"])
    for curve in (
        lambda m: 1 if m < 15 else 0.1,
        lambda m: max(m, first) ** -0.67 + 0.1 * (m > 15),
    ):
        assert of_curve(points, curve).loc["law", "reproduced"] <= ERRORS


def test_an_exponent_may_be_steeper_than_the_papers_but_not_flatter():
    papers, flatter, steeper = (of_curve(DRIFTING, lambda m, p=p: m**p) for p in (-0.67, -0.45, -1))
    assert_detects(papers, flatter, ["quench.exponent"])
    assert steeper.loc["quench.exponent", "reproduced"] == 1


def test_a_law_over_too_short_a_range_decides_nothing():
    data = Synthetic(lambda point, _: point["layers"] ** -0.67, np.random.default_rng(0))
    claim = laws.power_law("law", tables._over_ranges(data, DRIFTING[1:4]))
    assert claim.estimate.high < 0.25
    assert (claim.verdict, claim.remarks) == ("inconclusive", ("short_range",))


def test_the_rules_on_widths():
    def judge(narrow, inner, wide):
        def mean_at(point, width):
            drifts = point["drift"] > 0
            return {None: 1, 0.1: narrow, 0.8: inner, 16: wide if drifts else 0.4}.get(width, 0.4)

        def claims(rng):
            data = Synthetic(mean_at, rng)
            yield widths.beats_both_ends(data, PROFILED[1], "optimum")
            yield from widths.decoupling(data, *PROFILED, ONE_SIZE["unlifted"])
            yield widths.wide_limit(data, *PROFILED)

        return shares(claims)

    assert_detects(judge(1, 0.3, 0.4), judge(0.75, 0.5, 0.5))


def test_the_rule_on_the_time_that_drift_saves():
    def judge(saving):
        def claims(rng):
            data = Synthetic(lambda point, _: 1 if point["drift"] else saving, rng)
            yield settling.drift_saves_time(data, STILL, DRIFTING, settling.PAPER_CAP)

        return shares(claims, trials=100)

    assert_detects(judge(6), judge(1))


def test_the_rule_on_oscillations():
    def judge(chance):
        def claims(rng):
            data = Synthetic(None, rng)
            data.lifts = lambda _: pd.DataFrame({"capped": rng.random(30) < chance, "moving": 0.5})
            yield settling.unsettled_lifts(data, DRIFTING, settling.PAPER_CAP)

        return shares(claims, trials=40)

    assert_detects(judge(0.008), judge(0.04))
