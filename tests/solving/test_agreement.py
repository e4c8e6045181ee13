import numpy as np
import pytest

import mlift
from mlift.cavity.ordering import ordering_point, spin_response
from mlift.dynamics.chains import agreement, chain_on
from mlift.lifting import mixing
from mlift.lifting.lift import draw_lift
from mlift.problems import hidden
from mlift.problems.constraints import Colouring
from mlift.problems.generators import random_regular, regular_edges
from mlift.problems.graph import Graph
from mlift.solving import portfolio
from mlift.solving.agreement import Band, locate_band
from mlift.solving.catalogue import method_for
from mlift.solving.method import Ring, unwatched


def test_agreement_is_0_for_independent_layers_even_in_a_field_and_1_for_equal_ones():
    rng = np.random.default_rng(0)
    polarised = [rng.random((4, 20_000)) < np.linspace(0, 1, 20_000) for _ in range(2)]
    assert agreement(polarised[:1]) == pytest.approx(1 / 3, abs=0.02)
    assert agreement(polarised) == pytest.approx(0, abs=0.02)
    assert agreement([np.tile(rng.integers(5, size=100), (3, 1)) for _ in range(2)]) == 1


def test_many_layers_agree_where_linear_stability_says():
    lift, seeds = (
        mlift.lift(random_regular(400, 6, 1), 32, kernel="uniform", seed=1),
        iter(range(9)),
    )

    def chains():
        return [chain_on(lift, next(seeds)) for _ in range(2)]

    band = locate_band(chains, 32, (0.5, 3), 32, unwatched)
    theory = ordering_point(lambda beta: spin_response(beta, 6), 6)
    assert band.agree_at == pytest.approx(theory, rel=0.08)
    assert band.part_at is None


def test_five_layers_of_a_set_synchronise_first():
    graph = Graph(1000, regular_edges(1000, 50, 1))
    lift = draw_lift(graph, mixing.ring(5, 3), 1)
    method = method_for(graph, None, 1).on(lift, Ring(5, 3)).with_own_temperatures(1, unwatched)
    betas = method.band.betas(7, np.linspace(0, 1, 1000))
    assert method.band.part_at < betas[150] < method.band.agree_at < betas[99]


def test_a_schedule_dwells_in_the_band_and_ends_cold():
    betas = Band(1.5, None).betas(10, np.linspace(0, 1, 1000))
    assert (np.diff(betas) > 0).all()
    assert np.mean(np.abs(betas / 1.5 - 1) < 0.1) > 0.5
    assert betas[-1] == pytest.approx(10)


def test_a_lift_at_its_own_temperatures_finds_a_hidden_colouring_that_one_layer_misses():
    graph, _ = hidden.hide(hidden.colouring(5, 17.5), 6000, seed=0)
    problem, options = Colouring(range(6000), graph, 5), {"sweeps": 6000, "runs": 1, "seed": 0}
    result = mlift.solve(problem, layers=3, width=2, **options)
    assert (result.objective, result.settings["layers"]) == (0, 3)
    assert mlift.solve(problem, **options).objective > 500


def test_a_lift_that_loses_costs_at_most_its_share(monkeypatch):
    monkeypatch.setattr(portfolio, "DEFAULT_WORK", 2e9)
    shares = mlift.solve(random_regular(1500, 3, seed=0), solver="sa", seed=0).settings["shares"]
    assert 0 < shares["sa on 3 layers"] <= 1.1 * portfolio.LIFTS_SHARE * shares["sa"]


@pytest.mark.parametrize("layers", [1, 3])
def test_a_given_range_is_used_as_it_is(layers):
    problem, options = random_regular(600, 3, seed=0), {"sweeps": 200, "seed": 0, "layers": layers}
    hot = mlift.solve(problem, beta_range=(0.01, 0.02), **options)
    assert hot.settings["beta_range"] == [0.01, 0.02]
    assert "layers_agree_at" not in hot.settings
    assert hot.objective > mlift.solve(problem, **options).objective + 20


@pytest.mark.parametrize("given", [(2, 1), (0, 1), (1, np.inf), 3, (1, 2, 3), "ab"])
def test_a_bad_range_is_refused(given):
    with pytest.raises(mlift.InputError, match="beta_range"):
        mlift.solve(random_regular(10, 3, seed=0), beta_range=given)


def test_a_quench_has_no_range():
    with pytest.raises(mlift.InputError, match="does not apply to the solver quench"):
        mlift.solve(random_regular(10, 3, seed=0), solver="quench", beta_range=(1, 2))
