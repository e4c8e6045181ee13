import itertools

import numpy as np
import oracle
import pytest
from hypothesis import given
from hypothesis import strategies as st

import mlift
from mlift.dynamics.sets.hardcore import HardCore
from mlift.dynamics.sets.ladders import EventLadders, PackedLadders
from mlift.lifting import mixing
from mlift.lifting.lift import draw_lift, unlifted
from mlift.problems.generators import regular_edges
from mlift.problems.graph import Graph
from mlift.problems.sets import Clique, IndependentSet

HOUSE = Graph(5, [(0, 1), (1, 2), (2, 3), (3, 0), (2, 4), (3, 4)])
SAMPLES = 8000


def exact_law(graph, potential, layers=1, gamma=0.0):
    states = (oracle.all_states(layers * graph.size) > 0).reshape(-1, layers, graph.size)
    independent = ~states[:, :, graph.edges].all(axis=3).any(axis=(1, 2))
    pairs = itertools.combinations(range(layers), 2)
    shared = sum((states[:, a] & states[:, b]).sum(axis=1) for a, b in pairs)
    return independent * np.exp(potential * states.sum(axis=(1, 2)) + gamma * shared)


def plain_run(lift, potentials, rng):
    """Visit every site, in a fresh random order in each sweep."""
    reads = lift.to_sparse().toarray() > 0
    occupied = np.zeros(len(reads), bool)
    for potential in potentials:
        for site in rng.permutation(len(reads)):
            stays = not occupied[site] or rng.random() >= np.exp(-potential)
            occupied[site] = stays and not occupied[reads[site]].any()
    return occupied


@pytest.mark.parametrize(
    ("layers", "gamma", "potential"), [(1, 0, 0.7), (1, 0, 2.5), (3, 0.4, 0.5)]
)
def test_a_fixed_potential_gives_the_exact_law(layers, gamma, potential):
    graph = HOUSE if layers == 1 else Graph(3, [(0, 1), (1, 2)])
    gas, states = HardCore(unlifted(graph, layers), seed=0, gamma=gamma), []
    for _ in range(SAMPLES):
        gas.anneal(np.full(400, potential))
        states.append(gas.occupation().ravel())
    oracle.assert_follows(oracle.state_numbers(states), exact_law(graph, potential, layers, gamma))


@pytest.mark.parametrize("kind", [EventLadders, PackedLadders])
def test_an_undirected_lift_has_the_exact_law_of_its_ordinary_graph(kind):
    lift = draw_lift(Graph(3, [(0, 1), (1, 2)]), mixing.uniform(3), seed=1, wiring="undirected")
    graph = Graph(9, np.argwhere(np.triu(lift.to_sparse().toarray())))
    assert 6 < len(graph.edges) < 12  # some links coincide, and some do not
    ladders, states = kind(lift, [[0.3, 0.9]], seed=0), []
    for _ in range(SAMPLES):
        ladders.temper(50)
        packed = kind is PackedLadders
        states.append((ladders.occupation(0) if packed else ladders._gases[0].occupation()).ravel())
    oracle.assert_follows(oracle.state_numbers(states), exact_law(graph, 0.9))


def test_every_tempering_replica_has_its_exact_law():
    ladder, states = [0.3, 1.2, 3, 6], []  # the last rung could not mix without swaps
    gas = HardCore(unlifted(HOUSE), seed=0, replicas=4)
    for _ in range(SAMPLES):
        gas.temper(ladder, 203)
        states.append([gas.occupation(rung)[0] for rung in range(4)])
    for rung, potential in enumerate(ladder):
        oracle.assert_follows(oracle.state_numbers(states)[:, rung], exact_law(HOUSE, potential))


@pytest.mark.parametrize("wiring", ["directed", "undirected"])
@pytest.mark.parametrize("potentials", [[0.0], [0.0, 0.0], [0.5, 1, 2], [3.0] * 6])
def test_skipping_visits_keeps_the_law_of_full_sweeps(potentials, wiring):
    lift = draw_lift(HOUSE, mixing.ring(3, 1.0, 0.5), 1, wiring)
    gas, rng, fast = HardCore(lift, seed=0), np.random.default_rng(0), []
    for seed in range(4000):
        run = gas.restarted(seed)
        run.anneal(potentials)
        fast.append(run.occupation().ravel())
    slow, reads = (
        [plain_run(lift, potentials, rng) for _ in range(4000)],
        lift.to_sparse().toarray(),
    )
    for statistic in (
        lambda x: x.sum(axis=1),
        lambda x: (x @ reads * x).sum(axis=1),
        oracle.state_numbers,
    ):
        oracle.assert_same_law(statistic(np.array(fast, int)), statistic(np.array(slow, int)))


@given(
    st.sampled_from([(30, 4), (140, 130)]),
    st.integers(1, 4),
    st.sampled_from([0, 1.5]),
    st.integers(0, 20),
)
def test_projections_are_maximal_independent_sets(shape, layers, drift, seed):
    size, degree = shape
    edges = np.argwhere(
        np.triu(np.random.default_rng(seed).random((size, size)) < degree / size, 1)
    )
    graph = Graph(size, edges)
    gas = HardCore(draw_lift(graph, mixing.ring(layers, 0.5, drift), seed), seed)
    gas.anneal(np.linspace(0, 4, 20))
    seen = mlift.lift(IndependentSet(range(size), graph), 1).to_sparse() @ gas.best_set()
    assert (gas.best_set() == (seen == 0)).all()


def test_the_product_itself_refuses_a_set_that_is_not_one():
    with pytest.raises(RuntimeError, match="not an independent set"):
        IndependentSet(range(5), HOUSE).objective(np.array([1, 1, 0, 0, 0]))
    with pytest.raises(RuntimeError, match="not a clique"):
        Clique(range(5), HOUSE).objective(np.array([1, 0, 1, 0, 0]))


def test_a_clique_is_found_in_a_graph_whose_complement_would_be_huge():
    planted = list(itertools.combinations(range(0, 30_000, 3000), 2))
    problem = Clique(range(30_000), Graph(30_000, [*regular_edges(30_000, 3, seed=0), *planted]))
    assert mlift.solve(problem, sweeps=100).objective == 10


def test_every_packed_replica_has_its_exact_law():
    ladders = np.tile([[0.3, 1.2, 3, 6], [0.7, 1, 2, 4]], (64, 1))
    gas, states = PackedLadders(unlifted(HOUSE), ladders, seed=0), []
    for _ in range(100):
        gas.temper(203)
        states.append([[gas.occupation(n, rung)[0] for rung in range(4)] for n in range(128)])
    numbers = oracle.state_numbers(states).reshape(-1, 2, 4)
    for (kind, rung), potential in np.ndenumerate(ladders[:2]):
        oracle.assert_follows(numbers[:, kind, rung], exact_law(HOUSE, potential))


def test_packed_sweeps_have_the_law_of_plain_ones_on_a_directed_lift():
    graph = Graph(14, regular_edges(14, 11, seed=0))  # enough neighbours to be read in groups
    lift, rng = draw_lift(graph, mixing.ring(3, 1.0, 0.5), seed=1), np.random.default_rng(0)
    fast = []
    for seed in range(600):  # lanes share their order, so each sample takes a batch of its own
        gas = PackedLadders(lift, np.full((100, 1), 1.5), seed)
        gas.temper(4)
        fast.append(gas.occupation(seed % 100).ravel())
    slow, reads = [plain_run(lift, [1.5] * 4, rng) for _ in range(600)], lift.to_sparse().toarray()
    for statistic in (lambda x: x.sum(axis=1), lambda x: (x @ reads * x).sum(axis=1)):
        oracle.assert_same_law(statistic(np.array(fast, int)), statistic(np.array(slow, int)))


@pytest.mark.parametrize("layers", [1, 2, 3])
def test_reading_unions_changes_no_run(layers, monkeypatch):
    graph = Graph(90, regular_edges(90, 75, seed=0))  # more neighbours than the coins have reads
    lift, states, words = draw_lift(graph, mixing.uniform(layers), 1, "undirected"), [], []
    for most in (3, 0):
        monkeypatch.setattr("mlift.dynamics.sets.ladders._MOST_LAYERS_WITH_UNIONS", most)
        gas = PackedLadders(lift, np.tile([0.2, 1.0], (256, 1)), seed=0)
        gas.temper(20)
        states.append([gas.occupation(ladder).ravel() for ladder in range(256)])
        words.append(len(gas._gas.sources))
    assert np.array_equal(*states)
    assert (words[0] < words[1]) == (layers > 1)
    occupied = np.array(states[0], int)
    assert occupied.any()
    assert not (occupied @ lift.to_sparse() * occupied).any()


def test_both_implementations_of_tempering_find_sets_of_the_same_law():
    lift = draw_lift(Graph(300, regular_edges(300, 20, seed=0)), mixing.ring(3, 1.0), seed=1)
    ladders, sizes = np.tile(np.linspace(1.5, 3, 4), (128, 1)), []
    for kind in (PackedLadders, EventLadders):
        runs = [kind(lift, ladders[:32], seed << 10) for seed in range(8)]
        for run in runs:
            run.temper(60)
        sizes.append([found.sum() for run in runs for found in run.best_sets()])
    oracle.assert_same_law(*sizes)
