import numpy as np
import oracle
import pandas as pd
import pytest
from scipy.special import logsumexp

from mlift import portable
from mlift.analysis.elimination import exact_free_energy
from mlift.cavity import Linearisation, MixedBP, factorized_curve, ring
from mlift.lifting import mixing
from mlift.lifting.lift import draw_lift
from mlift.problems.generators import random_regular
from mlift.problems.ising import Ising
from mlift.studies.cavity import claims, contraction
from mlift.studies.cavity.covers import covering_graph
from mlift.studies.cavity.curves import area_draws, is_physical
from mlift.studies.cavity.nudges import nudge


@pytest.mark.parametrize("edges", [3, 20])
def test_an_exact_free_energy_is_the_sum_over_all_states(edges):
    problem = oracle.random_problem(9, edges, [-1.5, 0.3, 1], seed=edges)
    summed = -logsumexp(-0.7 * problem.energy(oracle.all_states(9))) / 0.7
    assert exact_free_energy(problem, 0.7) == pytest.approx(summed)


def test_layers_that_agree_give_a_cover_the_energy_of_copies():
    problem = oracle.random_problem(6, 9, [-1, 2], seed=0)
    cover = covering_graph(draw_lift(problem, mixing.uniform(4), 0, "symmetric"))
    states = oracle.all_states(6)
    assert (cover.energy(np.tile(states, 4)) == 4 * problem.energy(states)).all()


def test_the_rate_on_a_cover_is_that_of_its_own_modes():
    """A ferromagnet's leading mode is the same in all layers, and so does not count."""
    graph = random_regular(20, 3, seed=0)
    problem = Ising(20, graph.edges, np.ones(30))
    settings = {"blocks": 5, "widths": [2.0], "beta": 1.0, "iterations": 3000}
    start = contraction.centred(np.random.default_rng(0).normal(size=(60, 5)))
    theory = Linearisation(problem, 1.0, np.zeros(60))
    found = contraction._on_a_cover(settings, problem, theory, start, seed=1)
    cover = covering_graph(draw_lift(problem, mixing.ring(5, 2.0), 1, "symmetric"))
    modes = Linearisation(cover, 1.0, np.zeros(300)).eigenvalues
    new = [mode for mode in modes if np.abs(theory.eigenvalues - mode).min() > 1e-6]
    assert found["rate"] == pytest.approx(abs(new[0]), rel=0.01)


def test_the_area_is_that_under_the_exact_curve():
    def curve(ys):
        rows = pd.DataFrame({"y": y, "blocks": 1} | factorized_curve(y)._asdict() for y in ys)
        return rows.assign(complexity_error=1e-6)

    fine = curve(np.linspace(0.2, 0.45, 300))
    fine = fine[is_physical(fine) & (fine["complexity"] > 0)]
    draws = area_draws(curve(np.arange(0.1, 0.5, 0.03)))
    assert draws[0] == pytest.approx(-np.trapezoid(fine["complexity"], fine["energy"]), rel=0.03)
    assert 0 < draws[1:].std() < 0.01 * draws[0]


@pytest.mark.parametrize(("damping", "rows"), [(0.0, []), (0.9, [True])])
def test_a_lift_destabilises_a_state_that_only_damping_holds(damping, rows):
    """Damping holds this antiferromagnet's modes by their phase, and drift turns that."""
    problem = Ising(6, random_regular(6, 5, seed=0).edges, -np.ones(15))
    settings = {"blocks": 4, "width": 0.8, "drift": 1.5, "iterations": 200}
    found = nudge(settings, MixedBP(problem, 1.0, damping=damping), np.zeros((30, 1)), seed=0)
    assert [row["destabilised"] for row in found] == rows


def test_the_summed_forcing_starts_with_the_push_of_the_full_map():
    problem = oracle.random_problem(10, 15, [-1, 1], seed=1)
    base = MixedBP(problem, 0.5, damping=0.5)
    state = base.run().messages
    settings = {"blocks": 4, "width": 0.8, "drift": 1.5, "iterations": 200}
    (row,) = nudge(settings, base, state, seed=0)
    deltas = contraction.centred(portable.normal(np.random.default_rng(0), (30, 4)))
    moved = MixedBP(problem, 0.5, ring(4, 0.8, 1.5), 0.5).step(state + 1e-2 * deltas)
    push = np.linalg.norm(moved.mean(axis=1) - state[:, 0]) / 1e-4
    assert row["first_forcing"] == pytest.approx(push, rel=0.02)
    assert row["forcing"] > row["first_forcing"]
    assert not row["destabilised"]


@pytest.mark.parametrize(
    ("ratio", "scatter", "verdict"),
    [(0.9, 0.01, "reproduced"), (0.7, 0.15, "inconclusive"), (0.7, 0.01, "differs")],
)
def test_a_width_is_predicted_only_if_its_whole_interval_is_within_the_margin(
    ratio, scatter, verdict
):
    widths = np.linspace(0, 3, 61)
    theory = pd.DataFrame({"blocks": 2, "width": widths, "overlap": np.clip(widths / 2, 0, 1)})
    theory["contraction"] = theory["mean_contraction"] = 2 - widths  # all three predict width 1
    spins = pd.concat(
        theory.assign(instance=step, overlap=np.clip(widths / 2 / (ratio + step * scatter), 0, 1))
        for step in (-1, 0, 1)
    )
    _, *about_widths = claims._overlap(theory, spins)
    assert [claim.verdict for claim in about_widths] == [verdict] * 3
