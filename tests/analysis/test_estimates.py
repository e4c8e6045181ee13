import numpy as np
import pytest
from scipy import stats

from mlift.analysis import claims, ott
from mlift.analysis.intervals import (
    Estimate,
    mean_interval,
    median_interval,
    positive_mean_interval,
    ratio_interval,
    share_interval,
)
from mlift.analysis.power_law import fit_power_law

LAYERS = np.array([2, 4, 10, 20, 40, 80])


def coverage(estimates, truth):
    return np.mean([estimate.low <= truth <= estimate.high for estimate in estimates])


def noisy(means, rng, instances=12):
    """Instances differ as a whole, and at each point."""
    shape = (instances, len(means))
    return means * rng.gamma(25, 1 / 25, (instances, 1)) * rng.gamma(25, 1 / 25, shape)


def test_the_mean_interval_is_students():
    values = [1.0, 4, 2, 8, 5]
    assert mean_interval(values)[1:] == pytest.approx(
        stats.ttest_1samp(values, 0).confidence_interval()
    )


def test_intervals_of_means_and_ratios_cover_the_truth():
    rng = np.random.default_rng(0)
    samples = [noisy(np.array([3.0, 2.0]), rng) for _ in range(600)]
    assert 0.92 < coverage([ratio_interval(*s.T) for s in samples], 1.5) < 0.98
    assert 0.92 < coverage([positive_mean_interval(s[:, 0]) for s in samples], 3) < 0.98


def test_a_true_power_law_is_recovered_and_seldom_rejected():
    rng = np.random.default_rng(1)
    fits = [fit_power_law(LAYERS, noisy(0.4 * LAYERS**-0.7, rng), seed) for seed in range(300)]
    assert 0.91 < coverage([fit.exponent for fit in fits], -0.7) < 0.99
    assert 0.91 < coverage([fit.prefactor for fit in fits], 0.4) < 0.99
    assert np.mean([fit.ks_p < 0.05 for fit in fits]) < 0.08


def test_the_ks_test_rejects_a_curve_that_levels_off():
    rng = np.random.default_rng(2)
    fits = [fit_power_law(LAYERS, noisy(1 / LAYERS + 0.1, rng, 60), seed) for seed in range(30)]
    assert np.mean([fit.ks_p < 0.05 for fit in fits]) > 0.5  # six points give it no more power


def test_repeats_follow_the_papers_formula():
    assert ott.repeats_needed([1, 0.995, 0.99, 0.9, 0.5, 0.01, 0]).tolist() == [
        1,
        1,
        1,
        2,
        7,
        459,
        np.inf,
    ]


@pytest.mark.parametrize(
    ("instances", "expected_successes"), [(12, 30), (12, 5), (40, 30), (40, 3)]
)
def test_ott_intervals_cover_the_truth(instances, expected_successes):
    rng, median_chance, gain = np.random.default_rng(3), 1e-4, 3
    runs, medians, gains = int(expected_successes / median_chance), [], []
    for seed in range(300):
        chances = median_chance * rng.lognormal(0, 1, instances)
        lifted = (
            gain
            * median_chance
            * (chances / median_chance) ** 0.8
            * rng.lognormal(0, 0.4, instances)
        )
        before, after = (
            ott.instance_costs(rng.binomial(runs, p), runs, 10) for p in (chances, lifted)
        )
        medians.append(ott.median_cost(before, seed))
        gains.append(ott.speed_up(before, after, seed))
    assert 0.91 <= coverage(medians, 10 * ott.repeats_needed(median_chance)) <= 0.99
    assert 0.92 <= coverage(gains, gain) <= 0.99


def test_no_success_gives_a_bound_and_never_a_number():
    censored, solved = ott.instance_costs([0] * 5, 3000, 10), ott.instance_costs([30] * 5, 3000, 10)
    value, low, high = ott.median_cost(censored, 0)
    assert np.isnan(value)
    assert (low, high) == (pytest.approx(10 * 3000 * np.log(0.01) / np.log(0.05), rel=1e-3), np.inf)
    gain = ott.speed_up(censored, solved, 0)
    assert np.isnan(gain.value)
    assert 1 < gain.low < gain.high == np.inf
    assert ott.speed_up(censored, censored, 0)[1:] == (0, np.inf)


@pytest.mark.parametrize(("instances", "expected_successes"), [(40, 20), (40, 0.2), (300, 5)])
def test_pooled_intervals_cover_the_truth(instances, expected_successes):
    rng, chance, costs, gains = np.random.default_rng(4), 1e-4, [], []
    runs = np.full(instances, int(expected_successes / chance))
    for seed in range(100):
        chances = chance * rng.gamma(1.5, 1 / 1.5, instances)
        before, after = (ott.Counts(rng.binomial(runs, k * chances), runs, 10) for k in (1, 3))
        costs.append(ott.pooled_cost(*before, seed))
        gains.append(ott.pooled_speed_up(before, after, seed))
    assert coverage(costs, 10 * ott.repeats_needed(chance)) >= 0.9
    assert coverage(gains, 3) >= 0.9
    assert np.median([cost.value / cost.low for cost in costs]) < 2.2


def test_a_share_has_clopper_and_pearsons_interval():
    for events in (0, 3, 20):
        exact = stats.binomtest(events, 20).proportion_ci()
        assert share_interval(events, 20)[1:] == pytest.approx(exact)


def test_a_pool_with_no_success_gives_a_bound():
    value, low, high = ott.pooled_cost(np.zeros(5, int), np.full(5, 3000), 10, seed=0)
    assert np.isnan(value)
    assert (low, high) == (pytest.approx(150_000 * np.log(0.01) / np.log(0.025), rel=1e-3), np.inf)


@pytest.mark.parametrize(
    ("low", "high", "agrees", "exceeds"),
    [
        (1.9, 2.2, "reproduced", "reproduced"),
        (1.6, 1.95, "inconclusive", "reproduced"),  # it meets the paper's, but allows far less
        (0.5, 4.0, "inconclusive", "inconclusive"),
        (2.2, 2.4, "differs", "reproduced"),
        (0.5, 0.9, "differs", "differs"),
        (np.nan, np.nan, "inconclusive", "inconclusive"),
    ],
)
def test_verdicts(low, high, agrees, exceeds):
    estimate = Estimate((low + high) / 2, low, high)
    assert claims.agrees(estimate, paper=2, paper_error=0.1, slack=0.2) == agrees
    assert claims.exceeds(estimate, 1) == exceeds


def test_a_median_lies_between_the_order_statistics_of_the_sign_test():
    assert median_interval(np.arange(1, 101)) == (50.5, 40, 61)  # as in the tables
    assert median_interval(np.arange(6)) == (2.5, 0, 5)
    assert median_interval(np.arange(5)) == (2, -np.inf, np.inf)
    rng = np.random.default_rng(0)
    assert (
        0.94 < coverage([median_interval(rng.standard_cauchy(40)) for _ in range(1000)], 0) < 0.98
    )


def test_the_textbook_ks_tests_are_scipys():
    samples = noisy(0.3 * LAYERS**-0.6 + 0.01, np.random.default_rng(0))
    means, law = samples.mean(axis=0), fit_power_law(LAYERS, samples, seed=0)
    fitted = np.polyval(np.polyfit(np.log(LAYERS), np.log(means), 1), np.log(LAYERS))
    scores = stats.zscore(np.log(means) - fitted, ddof=1)
    assert law.ks_p_textbook == pytest.approx(stats.kstest(scores, "norm").pvalue)
    scores = (means - np.exp(fitted)) / stats.sem(samples)
    assert law.ks_p_in_errors == pytest.approx(stats.kstest(scores, "norm").pvalue)


@pytest.mark.parametrize(
    ("verdicts", "readings", "fillings", "parts"),
    [
        (("differs", "differs"), "differs", "differs", "differs"),
        (("differs", "inconclusive"), "inconclusive", "inconclusive", "differs"),
        (("differs", "reproduced"), "reproduced", "inconclusive", "differs"),
        (("inconclusive", "reproduced"), "reproduced", "inconclusive", "inconclusive"),
        (("reproduced", "reproduced"), "reproduced", "reproduced", "reproduced"),
        ((), "inconclusive", "inconclusive", "inconclusive"),
    ],
)
def test_how_verdicts_combine(verdicts, readings, fillings, parts):
    assert claims.over_readings(*verdicts) == readings
    assert claims.over_fillings(*verdicts) == fillings
    assert claims.all_of(*verdicts) == parts
