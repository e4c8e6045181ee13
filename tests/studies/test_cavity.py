import itertools

import numpy as np
import oracle
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import logsumexp

from mlift.analysis.elimination import exact_free_energy
from mlift.cavity import Linearisation, MixedBP, factorized_curve, ring
from mlift.compiled import portable
from mlift.lifting import mixing
from mlift.lifting.lift import draw_lift
from mlift.problems.generators import random_regular
from mlift.problems.ising import Ising
from mlift.studies.cavity import contraction, populations, spins
from mlift.studies.cavity.claims.complexity import of_complexity
from mlift.studies.cavity.claims.escape import of_escapes
from mlift.studies.cavity.claims.synchronisation import of_overlaps
from mlift.studies.cavity.covers import covering_graph
from mlift.studies.cavity.curves import area_draws, is_physical
from mlift.studies.cavity.perturbations import PAPERS_RING, acceleration, perturb
from mlift.studies.cavity.tables import complexity_tables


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
    found = perturb(settings, MixedBP(problem, 1.0, damping=damping), np.zeros((30, 1)), seed=0)
    assert [row["destabilised"] for row in found] == rows


def test_the_forcing_is_the_push_of_the_full_map():
    problem = oracle.random_problem(10, 15, [-1, 1], seed=1)
    base = MixedBP(problem, 0.5, damping=0.5)
    state = base.run(None, 2000, 1e-14).messages
    settings = {"blocks": 4, "width": 0.8, "drift": 1.5, "iterations": 200}
    (row,) = perturb(settings, base, state, seed=0)

    def pushes(kernel):
        deltas = 1e-3 * contraction.centred(portable.normal(np.random.default_rng(0), (30, 4)))
        for _ in range(30):
            moved = MixedBP(problem, 0.5, kernel, 0.5).step(state + deltas)
            yield np.linalg.norm(moved.mean(axis=1) - state[:, 0])
            deltas = contraction.centred(moved)

    on_ring, uniform = list(pushes(ring(4, 0.8, 1.5))), list(pushes(np.ones((4, 4))))
    assert row["first_forcing"] == pytest.approx(on_ring[0] / uniform[0], rel=0.01)
    assert row["forcing_kicks_random"] == pytest.approx(sum(on_ring) / sum(uniform), rel=0.01)
    assert not row["destabilised"]


def test_the_acceleration_is_that_of_iterated_bp():
    problem = Ising(10, random_regular(10, 3, seed=0).edges, np.ones(15))
    start = contraction.centred(np.random.default_rng(0).normal(size=(30, 10)))
    kernels = [mixing.ring_matrix(*PAPERS_RING[:2], drift, True) for drift in (1.5, 0)]
    drifting, still = (
        np.log(contraction.growth_rate(MixedBP(problem, 0.5, q, 0.5).step, 0.0, start, 2000))
        for q in kernels
    )
    found = acceleration(Linearisation(problem, 0.5, np.zeros(30)), 0.5)
    assert found == pytest.approx(drifting / still, rel=0.01)
    assert found > 1.2


@given(st.integers(2, 4), st.integers(1, 3), st.integers(0, 99))
def test_the_signed_overlaps_are_means_over_distinct_pairs_of_layers(blocks, block_size, seed):
    rng = np.random.default_rng(seed)
    layers = rng.choice([-1, 1], (blocks * block_size, 7)).astype(np.int8)
    pairs = [np.mean(a * b) for a, b in itertools.combinations(layers, 2)]
    assert spins.layer_overlap(layers) == pytest.approx(np.mean(pairs))

    sites = rng.integers(-1, 2, (7, blocks))
    pairs = [
        1 if a == b else -1 if a == -b else 0
        for site in sites.repeat(block_size, axis=1)
        for a, b in itertools.combinations(site, 2)
    ]
    assert populations.signed_overlap(sites, block_size) == pytest.approx(np.mean(pairs))


def test_the_gain_and_the_overlap_are_those_of_plain_population_dynamics():
    size, y, kernel, rng = 20_000, 1.0, ring(4, 0.35), np.random.default_rng(0)
    fields = rng.integers(-2, 3, (size, 4, 5)).mean(axis=2)
    for _ in range(31):
        mixed = rng.choice([-1, 1], (size, 1)) * fields @ kernel.T
        weights = np.exp(y * (abs(1 + mixed) + abs(1 - mixed)).mean(axis=1) / 2)
        biases = ((abs(1 + mixed) - abs(1 - mixed)) / 2)[
            rng.choice(size, size, p=weights / sum(weights))
        ]
        fields = biases[rng.integers(size, size=(2, size))].sum(axis=0)
    sites = np.sign(biases[rng.integers(size, size=(3, size))].sum(axis=0).round(9)).astype(int)
    gain = 2 * np.mean(abs(biases) < 1 - 1e-9) * np.linalg.eigvalsh(kernel)[-2]

    point = {"blocks": 4, "block_size": 5, "kernel": "ring", "width": 0.35, "drift": 0.0, "y": y}
    point |= {"degree": 3, "population": size, "burn_in": 10, "sweeps": 20, "start": "integer"}
    found = populations.run_point(0, point)
    assert found["contraction"] == pytest.approx(gain, abs=0.03)
    assert found["mean_contraction"] > gain + 0.1
    assert found["signed_overlap"] == pytest.approx(populations.signed_overlap(sites, 5), abs=0.03)


def test_an_escape_counts_even_if_bp_without_a_lift_escapes_as_often():
    trials = pd.DataFrame(
        {"instance": state, "dynamics": dynamics, "outcome": "lower" if kick < lower else "same"}
        for state in range(40)
        for dynamics, lower in [("lifted", state % 5), ("unlifted", (state + 2) % 5)]
        for kick in range(10)
    )
    escapes, control, linear = of_escapes(trials, pd.DataFrame({"destabilised": [False] * 400}))
    assert (escapes.estimate.value, escapes.verdict) == (pytest.approx(0.2), "reproduced")
    assert (control.estimate.value, control.verdict) == (pytest.approx(0), "inconclusive")
    assert (linear.kind, linear.verdict) == ("control", "differs")


def test_the_area_may_level_off_but_not_rise():
    exact = pd.DataFrame(
        {"y": y} | factorized_curve(y)._asdict() for y in np.arange(0.1, 0.5, 0.03)
    )
    exact = exact.assign(
        width=0.8, drift=1.5, complexity_error=1e-7, phi_error=1e-6, synchronised=True
    )
    scales = {"ring": {2: 0.5, 4: 0.7, 10: 0.5}, "wrapped-ring": {2: 0.7, 4: 0.5, 10: 0.5}}
    curves = [exact.assign(blocks=1, kernel="ring", start=start) for start in ("integer", "real")]
    curves += [
        exact.assign(
            blocks=blocks, kernel=kernel, start="integer", complexity=scale * exact["complexity"]
        )
        for kernel in scales
        for blocks, scale in scales[kernel].items()
    ]
    populations = pd.concat(curves, ignore_index=True).assign(figure=9, energy_error=1e-6)
    claims = {claim.id: claim for claim in of_complexity(complexity_tables(populations))}
    assert claims["cavity.area"].estimate.value == pytest.approx(0.25)
    verdicts = [claims[f"cavity.area{name}"].verdict for name in ("", ".each_step", ".printed")]
    assert verdicts == ["reproduced", "differs", "differs"]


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
    runs = pd.concat(
        theory.assign(instance=step, overlap=np.clip(widths / 2 / (ratio + step * scatter), 0, 1))
        for step in (-1, 0, 1)
    )
    tables = (one.assign(signed_overlap=one["overlap"], block_size=30) for one in (theory, runs))
    predicted, sufficient, *sharp = list(of_overlaps(*tables))[-4:]
    assert [claim.verdict for claim in (predicted, *sharp)] == [verdict] * 3
    assert sufficient.verdict == "reproduced"
