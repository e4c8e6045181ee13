import numpy as np
import oracle
import pytest
from scipy import stats

from mlift.cavity import factorized_curve, population_dynamics, ring


@pytest.mark.parametrize(
    ("y", "phi"),
    [
        (1e-6, -23 / 18),
        (0.1, -1.2755564),
        (0.2, -1.2738699),
        (0.41741, -1.2723095),
        (0.6, -1.2734846),
    ],
)
def test_the_exact_curve_has_its_known_values(y, phi):
    assert factorized_curve(y).phi == pytest.approx(phi, abs=1e-7)


@pytest.mark.parametrize("degree", [3, 4, 5])
def test_energy_and_complexity_are_derivatives_of_the_exact_potential(degree):
    slope = (factorized_curve(0.3001, degree).phi - factorized_curve(0.2999, degree).phi) / 2e-4
    phi, energy, complexity = factorized_curve(0.3, degree)
    assert (energy, complexity) == pytest.approx((phi + 0.3 * slope, 0.09 * slope), abs=1e-8)


@pytest.mark.parametrize(
    ("degree", "y"), [(3, 0.05), (3, 0.2), (3, 0.42), (3, 0.6), (4, 0.3), (6, 0.2)]
)
def test_one_block_gives_the_exact_curve_with_honest_error_bars(degree, y):
    runs = [
        population_dynamics(y, degree=degree, size=4000, burn_in=30, sweeps=80, seed=seed)
        for seed in range(24)
    ]
    values, errors = np.array(runs)[:, 0:6:2], np.array(runs)[:, 1:6:2]
    scatter = values.std(axis=0, ddof=1)
    assert (
        np.abs(values.mean(axis=0) - factorized_curve(y, degree)) < 4 * scatter / np.sqrt(24)
    ).all()
    chi_squared = 23 * scatter**2 / (errors**2).mean(axis=0)
    assert (
        np.minimum(stats.chi2.sf(chi_squared, 23), stats.chi2.cdf(chi_squared, 23))
        > oracle.SIGNIFICANCE
    ).all()


@pytest.mark.parametrize(
    "kernel", [ring(3, 0.5, 0.2), [[3, 1, 0], [0, 3, 1], [1, 0, 3]]], ids=["ring", "with zeros"]
)
def test_blocks_match_a_plain_population(kernel):
    rng, y, size = np.random.default_rng(0), 0.4, 30_000
    q, fields, phis = (
        kernel / np.sum(kernel, axis=1),
        rng.integers(-2, 3, (size, 3)).astype(float),
        [],
    )

    def draw(count, chances=None):
        return (
            rng.choice([-1, 1], (count, size, 1))
            * fields[rng.choice(size, (count, size), p=chances)]
        )

    for step in range(25):
        if step >= 5:
            mixed, (left, right) = draw(3) @ q.T, draw(2)
            site = (
                np.maximum(abs(mixed), 1).sum(axis=0) + abs(mixed.clip(-1, 1).sum(axis=0))
            ).mean(axis=1)
            link = np.max(
                [
                    s * left[:, b] + s * t + t * right[:, c]
                    for s in (-1, 1)
                    for t in (-1, 1)
                    for b, c in np.argwhere(q)
                ],
                axis=0,
            )
            phis.append(
                (1.5 * np.log(np.exp(y * link).mean()) - np.log(np.exp(y * site).mean())) / y
            )
        weights = np.exp(y * np.maximum(abs(fields @ q.T), 1).mean(axis=1))
        fields = (draw(2, weights / weights.sum()) @ q.T).clip(-1, 1).sum(axis=0)
    result = population_dynamics(y, kernel, size=size, burn_in=5, sweeps=20, seed=0)
    assert result.phi_printed == pytest.approx(np.mean(phis), abs=0.012)
    assert not result.synchronised


def test_synchronised_blocks_give_the_real_valued_solution_and_one_link_term():
    mixed = population_dynamics(0.4, ring(4, 0.8, 1.5), size=20_000, burn_in=150, sweeps=60, seed=0)
    control = population_dynamics(0.4, start="real", size=20_000, burn_in=150, sweeps=60, seed=0)
    assert mixed.synchronised
    assert mixed.overlap == pytest.approx(1)
    assert mixed.phi_printed == pytest.approx(mixed.phi, abs=1e-5)
    assert mixed.phi == pytest.approx(
        control.phi, abs=4 * np.hypot(mixed.phi_error, control.phi_error)
    )
    assert mixed.zero_fields == pytest.approx(control.zero_fields, abs=0.02)


def test_blocks_that_do_not_mix_overlap_by_chance_alone():
    assert population_dynamics(
        0.3, np.eye(4), size=20_000, burn_in=20, sweeps=20, seed=0
    ).overlap == pytest.approx(0.25, abs=0.03)
