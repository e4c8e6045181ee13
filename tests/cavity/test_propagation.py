import numpy as np
import oracle
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import logsumexp, softmax

from mlift import InputError, Ising
from mlift.cavity import Linearisation, MixedBP, ring
from mlift.problems.generators import random_regular
from mlift.studies.cavity.contraction import centred, growth_rate

LOOPY = oracle.random_problem(8, 14, [-0.9, 0.4, 1.1], seed=0)
DRIFTING = ring(5, 0.9, 1.5)


def random_messages(bp, seed=0):
    return np.random.default_rng(seed).normal(size=bp.shape)


@given(
    st.integers(1, 9),
    st.sampled_from([0.3, 2, 1000, np.inf]),
    st.integers(1, 4),
    st.integers(0, 99),
)
def test_bp_is_exact_on_trees(size, beta, blocks, seed):
    rng = np.random.default_rng(seed)
    edges = [(rng.integers(child), child) for child in range(1, size)]
    tree = Ising(size, edges, rng.normal(size=size - 1), rng.normal(size=size))
    bp = MixedBP(tree, beta, ring(blocks, 0.8, 1.5))
    end, states = bp.run(random_messages(bp)), oracle.all_states(size)
    cold = min(beta, 1e12)
    assert end.converged
    assert bp.free_energy(end.messages) == pytest.approx(
        -logsumexp(-cold * tree.energy(states)) / cold
    )
    expected = softmax(-cold * tree.energy(states)) @ states
    assert bp.magnetisations(end.messages) == pytest.approx(
        np.tile(expected, (blocks, 1)).T, abs=1e-8
    )


@pytest.mark.parametrize("beta", [0.7, np.inf])
def test_a_step_is_the_papers_formula(beta):
    bp = MixedBP(LOOPY, beta, DRIFTING, damping=0.25)
    messages, (_, receivers, senders, numbers) = random_messages(bp), LOOPY.adjacency
    couplings = LOOPY.couplings[numbers][:, None]
    if np.isinf(beta):
        biases = (
            abs(couplings + messages @ DRIFTING.T) - abs(couplings - messages @ DRIFTING.T)
        ) / 2
    else:
        biases = (
            np.arctanh(np.tanh(beta * couplings) * (np.tanh(beta * messages) @ DRIFTING.T)) / beta
        )
    expected = [
        LOOPY.fields[sender] + biases[(receivers == sender) & (senders != receiver)].sum(axis=0)
        for receiver, sender in zip(receivers, senders, strict=True)
    ]
    assert bp.step(messages) == pytest.approx(0.25 * messages + 0.75 * np.array(expected))


@pytest.mark.parametrize("beta", [0.7, 1000, np.inf])
def test_equal_blocks_give_the_result_of_one(beta):
    one, several = MixedBP(LOOPY, beta), MixedBP(LOOPY, beta, DRIFTING)
    messages = 3 * random_messages(one)
    assert several.step(messages) == pytest.approx(np.tile(one.step(messages), 5))
    assert several.free_energy(messages) == pytest.approx(one.free_energy(messages))


def test_bp_stays_finite_when_very_cold_and_says_if_it_did_not_converge():
    bp = MixedBP(random_regular(60, 5, seed=0), 1000, ring(6, 0.05, 1))
    end = bp.run(5 * random_messages(bp), max_iterations=30)
    assert (end.converged, end.iterations) == (False, 30)
    assert np.isfinite([*end.messages.ravel(), bp.free_energy(end.messages)]).all()


@pytest.mark.parametrize("beta", [0.8, np.inf])
def test_the_jacobian_is_wk_times_q(beta):
    bp, base = MixedBP(LOOPY, beta, DRIFTING), random_messages(MixedBP(LOOPY, beta))
    perturbations = 1e-6 * np.eye(np.prod(bp.shape)).reshape(-1, *bp.shape)
    jacobian = np.transpose(
        [(bp.step(base + d) - bp.step(base - d)).ravel() / 2e-6 for d in perturbations]
    )
    assert jacobian == pytest.approx(
        np.kron(Linearisation(LOOPY, beta, base).operator.toarray(), DRIFTING), abs=1e-7
    )


@pytest.mark.parametrize(("kernel", "damping"), [(ring(6, 0.5), 0), (DRIFTING, 0), (DRIFTING, 0.4)])
def test_measured_decay_rates_match_the_joint_modes(kernel, damping):
    state = MixedBP(LOOPY, 0.8, damping=0.5).run()
    assert state.converged
    modes = Linearisation(LOOPY, 0.8, state.messages).modes(kernel, damping)
    bp = MixedBP(LOOPY, 0.8, kernel, damping)
    rate = growth_rate(bp.step, state.messages, centred(random_messages(bp)), 1000)
    assert rate == pytest.approx(np.abs(modes.multipliers).max(), rel=3e-3)
    assert -1 / np.log(rate) == pytest.approx(modes.lifetimes.max(), rel=1e-2)
    history = [(modes.multipliers**t * (1 + 2j)).real for t in range(3)]
    assert history[2] == pytest.approx(
        (1 - modes.step + modes.momentum) * history[1] - modes.momentum * history[0]
    )


@pytest.mark.parametrize("size", [40, 600], ids=["dense", "sparse"])
def test_the_critical_width_of_a_ferromagnet_has_a_closed_form(size):
    ferromagnet = Ising(size, random_regular(size, 3, seed=0).edges, np.ones(3 * size // 2))
    theory = Linearisation(ferromagnet, 1.0, np.zeros(3 * size))
    assert theory.spectral_radius == pytest.approx(2 * np.tanh(1))
    # The slowest mode of a long Gaussian ring shrinks by exp(−(2πσ/B)² / 2).
    width = 20 / (2 * np.pi) * np.sqrt(2 * np.log(2 * np.tanh(1)))
    assert theory.critical_width(20) == pytest.approx(width, rel=5e-3)
    assert Linearisation(ferromagnet, 0.3, np.zeros(3 * size)).critical_width(20) == 0


def test_the_error_of_the_forcing_falls_as_the_cube():
    one, bp = (MixedBP(LOOPY, 0.8, kernel, damping=0.3) for kernel in (None, DRIFTING))
    base, deltas = random_messages(one, 1), centred(random_messages(bp))
    theory, sizes = Linearisation(LOOPY, 0.8, base), np.array([0.02, 0.01, 0.005, 0.0025])
    errors = [
        np.linalg.norm(
            bp.step(base + size * deltas).mean(axis=1)
            - one.step(base)[:, 0]
            - theory.forcing(DRIFTING, size * deltas, 0.3)
        )
        for size in sizes
    ]
    assert np.polyfit(np.log(sizes), np.log(errors), 1)[0] == pytest.approx(3, abs=0.05)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [((0,), "beta"), ((1, [[1, -1], [1, 1]]), "non-negative"), ((1, None, 1), "damping")],
)
def test_bad_settings_are_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        MixedBP(LOOPY, *arguments)
