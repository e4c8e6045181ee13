import numpy as np
import pytest

from mlift.analysis.threshold import fit_shared_exponent, fit_threshold, sweeps_to_reach

SWEEPS = 500 * 2 ** np.arange(12)
LEVELS = np.arange(0.04, 0.0674, 1e-5)
CEILING = 0.067445


def censored_runs(rng, instances, threshold, exponent):
    """Passage times to each level. Those beyond the longest run are never seen."""
    gaps = threshold + rng.normal(0, 1.5e-4, (instances, 1)) - LEVELS
    with np.errstate(divide="ignore"):
        times = 500 * (0.01 / gaps.clip(0)) ** exponent
    luck = rng.lognormal(0, 0.25, (instances, len(SWEEPS), 1))
    reached = times[:, None, :] * luck <= SWEEPS[:, None]
    assert not reached[..., -1].any()
    return LEVELS[reached.sum(axis=2)] - 5e-6


@pytest.mark.parametrize(("instances", "threshold", "exponent"), [(6, 0.0651, 3), (24, 0.0657, 4)])
def test_known_thresholds_are_recovered_with_honest_intervals(instances, threshold, exponent):
    rng = np.random.default_rng(0)
    fits = [
        fit_threshold(SWEEPS, censored_runs(rng, instances, threshold, exponent), seed)
        for seed in range(200)
    ]
    assert np.mean([fit.density.value for fit in fits]) == pytest.approx(threshold, abs=4e-5)
    assert (
        0.89 <= np.mean([fit.density.low <= threshold <= fit.density.high for fit in fits]) <= 0.99
    )
    assert (
        0.89
        <= np.mean([fit.exponent.low <= exponent <= fit.exponent.high for fit in fits])
        <= 0.995
    )
    assert all(fit.is_constrained(CEILING) for fit in fits)
    assert fits[0].density_after(500) == pytest.approx(threshold - 0.01, abs=1e-3)


@pytest.mark.parametrize("slope", [5e-4, 0, -1e-4], ids=["logarithmic", "flat", "falling"])
def test_data_without_a_threshold_do_not_constrain_one(slope):
    densities = 0.055 + slope * np.log(SWEEPS) + np.random.default_rng(0).normal(0, 2e-4, (10, 12))
    assert not fit_threshold(SWEEPS, densities, 0).is_constrained(CEILING)


def noisy_curves(rng, exponents):
    """Ten instances, whose noise is correlated between lengths, as in one tempering run."""
    for threshold, exponent, count in zip([0.065, 0.0656], exponents, [12, 8], strict=True):
        noise = rng.normal(0, 5e-5, (10, count)) + rng.normal(0, 5e-5, (10, 1))
        yield SWEEPS[:count], threshold - 0.01 * (SWEEPS[:count] / 500) ** (-1 / exponent) + noise


def test_a_shared_exponent_is_recovered_and_seldom_refused():
    rng = np.random.default_rng(0)
    fits = [fit_shared_exponent(list(noisy_curves(rng, [3.5, 3.5])), seed) for seed in range(40)]
    assert np.mean([fit.p_value < 0.05 for fit in fits]) <= 0.125
    thresholds = [fit.thresholds[1].density for fit in fits]
    assert np.mean([low <= 0.0656 <= high for _, low, high in thresholds]) >= 0.875


def test_different_exponents_may_not_be_shared():
    assert (
        fit_shared_exponent(list(noisy_curves(np.random.default_rng(0), [3, 4])), 0).p_value < 0.01
    )


def test_the_sweeps_to_a_density_are_interpolated_and_never_extrapolated():
    means = np.array([[1.0, 3, 2, 5], [3, 4, 5, 6], [0, 1, 1, 1]])
    sweeps = sweeps_to_reach(2, np.array([10, 40, 160, 640]), means)
    np.testing.assert_allclose(sweeps, [20, np.nan, np.inf])


def test_a_threshold_that_may_lie_above_the_densest_set_is_not_constrained():
    fit = fit_threshold(SWEEPS, censored_runs(np.random.default_rng(0), 6, 0.0651, 3), 0)
    assert fit.is_constrained(0.066)
    assert not fit.is_constrained(fit.density.value)
