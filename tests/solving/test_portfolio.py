"""How the default search shares its budget, and what it is never worse than."""

import itertools

import models
import networkx as nx
import numpy as np
import pytest

import mlift
from mlift.benchmarks import ablation, kinds
from mlift.compiled import threads
from mlift.reducing.rules import step_cost
from mlift.solving import budget, portfolio
from mlift.solving.beliefs import BeliefPropagation
from mlift.solving.candidate import Rounds
from mlift.solving.catalogue import method_for
from mlift.solving.focused import Walk
from mlift.solving.method import Method, Outcome, unwatched
from mlift.solving.options import Options
from mlift.solving.record import Record
from mlift.solving.refining import Descent

FOCUSED = [
    (lambda rng: kinds.cardinality_qubo(rng, 60, 10), "tabu"),
    (lambda rng: kinds.dense_colouring(rng, 100, 10), "tabu"),
    (lambda rng: kinds.random_formula(rng, 200, 5), "walk"),
    (lambda rng: kinds.set_cover(rng, 300, 200), "weighting"),
    (lambda rng: kinds.hidden_set(rng, 40), "weighting"),
]


@pytest.mark.parametrize(("problem", "solver"), FOCUSED)
def test_a_start_from_a_state_loses_nothing(problem, solver):
    model = problem(np.random.default_rng(0)).model
    method = method_for(model, solver, 0)
    short, long = (method.run(sweeps, 1, 1, unwatched) for sweeps in (1, 40))
    assert long.energies[0] < short.energies[0]
    method.start = long.best
    assert method.run(1, 2, 1, unwatched).energies[0] <= long.energies[0]


@pytest.mark.parametrize(
    ("problem", "solver"),
    [
        (lambda rng: kinds.gaussian_lattice(rng, (30, 30)), "sa"),
        (lambda rng: kinds.random_formula(rng, 500, 6), "sa"),
        (lambda rng: kinds.sparse_set(rng, 2000), "swap"),
    ],
)
def test_a_cold_reheating_stays_near_its_start(problem, solver):
    method = method_for(problem(np.random.default_rng(0)).model, solver, 0)
    good = method.run(1000, 1, 1, unwatched).best

    def kept(method):
        return np.mean(method.run(30, 2, 1, unwatched).best == good)

    assert kept(method.reheated(good, 1.0)) > 0.85 > kept(method)


@pytest.mark.parametrize(("problem", "annealer"), [(kinds.papers_set, "swap"), (kinds.torus, None)])
def test_under_a_short_limit_only_a_method_that_is_cheap_to_set_up_runs(
    problem, annealer, monkeypatch
):
    ticks, model = itertools.count(), problem(np.random.default_rng(0)).model
    step = step_cost(model) / 1e9
    monkeypatch.setattr(budget.Budget, "elapsed", property(lambda _: next(ticks) * step / 100))
    shared = Record(model, None, None, None), budget.Budget(4 * step, lambda _: None), Options(0)
    portfolio.Portfolio(*shared, Descent(*shared)).run()
    assert {"swap", "sa"} & {*shared[1].shares()} == {annealer} - {None}


class OnlyMethods(portfolio.Portfolio):
    def _set_up_next(self):
        rounds = super()._set_up_next()
        self._candidates = [one for one in self._candidates if isinstance(one, Rounds)]
        return rounds


def scripted(name, energy_after):
    """A method whose runs all end at an energy that depends on their length alone."""

    class Scripted(Method):
        sweep_cost = 1e4

        def run(self, sweeps, seed, runs, watcher):
            return Outcome(np.full(runs, energy_after(sweeps)), self.model.blank())

    Scripted.name = name
    return Scripted


@pytest.mark.parametrize(
    ("energy_after", "least", "most"),
    [
        (lambda sweeps: -np.log(sweeps) / 2, 0.01, 0.1),
        (lambda sweeps: -np.log(sweeps) * 2, 0.85, 0.99),
        (lambda sweeps: -np.log(sweeps) * (2 if sweeps > 500 else 0.5), 0.7, 0.99),
    ],
    ids=["worse", "better", "better in long runs"],
)
def test_the_work_goes_to_the_method_that_does_best_with_it(energy_after, least, most, monkeypatch):
    methods = [scripted("first", lambda sweeps: -np.log(sweeps)), scripted("other", energy_after)]
    monkeypatch.setattr(portfolio, "portfolio_for", lambda _: [(one, 1) for one in methods])
    model, work = mlift.Ising(2, [(0, 1)], [-100]), budget.Budget(None, lambda _: None)
    OnlyMethods(Record(model, None, None, None), work, Options(0)).run()
    assert least < work.shares()["other"] < most
    assert 0.5 < work.spent / portfolio.DEFAULT_WORK < 1.05


@pytest.mark.parametrize(
    ("problem", "methods"),
    [
        (lambda rng: kinds.cardinality_qubo(rng, 100, 20), {"sa", "tabu"}),
        (lambda rng: kinds.sparse_set(rng, 5000), {"swap", "weighting", "sa", "bp"}),
        (lambda rng: kinds.random_formula(rng, 3200, 4.5), {"sa", "weighting", "walk", "bp"}),
        (lambda rng: kinds.diagnosis(rng, 200, 80), {"sa", "trees", "bp"}),
    ],
)
def test_every_method_gets_an_early_turn(problem, methods, monkeypatch):
    turns, take_turn = set(), Rounds.take_turn

    def counted(self, *arguments, **named):
        turns.add(self.method.name)
        if turns == methods:
            raise KeyboardInterrupt
        return take_turn(self, *arguments, **named)

    monkeypatch.setattr(Rounds, "take_turn", counted)
    with pytest.raises(KeyboardInterrupt) as caught:
        mlift.solve(problem(np.random.default_rng(0)), seed=0)
    assert caught.value.result.runs < 300


def test_the_default_crosses_the_penalties_that_stop_annealing(monkeypatch):
    """Held against every tour of eight cities."""
    monkeypatch.setattr(portfolio, "DEFAULT_WORK", 3e7)
    problem = kinds.assignment_qubo(np.random.default_rng(0), 8)
    tours = np.eye(8, dtype=int)[[(0, *rest) for rest in itertools.permutations(range(1, 8))]]
    best = problem.model.energy(2 * tours.reshape(-1, 64) - 1).min()
    assert mlift.solve(problem, seed=0).objective == problem.objective_at(best)
    larger = kinds.assignment_qubo(np.random.default_rng(0), 14)
    without = ablation.without("tabu")(larger, Options(0)).solve()
    assert mlift.solve(larger, seed=0).objective < without.objective


def test_the_default_finds_a_hidden_colouring_by_belief_propagation():
    result = mlift.solve(kinds.hidden_colouring(np.random.default_rng(0), 6000, 17.5), seed=0)
    assert (result.objective, result.stopped) == (0, "proven optimal")
    assert result.settings["solver"] == "bp"


def by_degree(graph, kind):
    values = {}
    for vertex in sorted(graph, key=graph.degree, reverse=kind == "coloring"):
        seen = [values.get(other) for other in graph[vertex]]
        values[vertex] = int(1 not in seen) if kind == "mis" else min(range(3), key=seen.count)
    return values


@pytest.mark.parametrize("kind", ["mis", "coloring"])
def test_with_no_time_at_all_the_answer_is_as_good_as_a_greedy_pass(kind):
    graph = nx.barabasi_albert_graph(10_000, 4, seed=0)
    problem = mlift.read(graph, kind, colors=3 if kind == "coloring" else None)
    values = by_degree(graph, kind)
    greedy = problem.objective(np.array([values[vertex] for vertex in graph]))
    result = mlift.solve(problem, seconds=1e-9, seed=0)
    assert (result.stopped, result.settings["solver"]) == ("time limit", "greedy")
    assert (result.objective - greedy) * np.sign(problem.scale) <= 0


def test_with_no_time_at_all_a_small_problem_still_gets_a_run():
    result = mlift.solve(nx.gnm_random_graph(200, 2000, seed=0), "maxcut", seconds=1e-9, seed=0)
    assert result.objective > 1150


@pytest.mark.parametrize("kind", models.KINDS)
@pytest.mark.parametrize("solver", [None, "sa", "bp"])
def test_a_search_ends_soon_after_its_limit_on_a_clock_that_ticks_when_read(
    kind, solver, monkeypatch
):
    ticks = itertools.count()
    monkeypatch.setattr(threads, "NANOSECONDS_PER_CHUNK", 1e5)
    monkeypatch.setattr(budget.Budget, "elapsed", property(lambda _: next(ticks) / 1000))
    work = budget.Budget(1.0, lambda _: None)
    record = Record(kind(np.random.default_rng(0)), None, lambda _: 0, None)
    stopped = portfolio.Portfolio(record, work, Options(0, seconds=1.0, solver=solver)).run()
    assert stopped == "proven optimal" or 0.9 < work.spent / 1e9 < 1.1
    assert sum(work.shares().values()) == pytest.approx(1, abs=0.01)


def test_the_ablation_switches_off_each_mechanism_that_ran(monkeypatch):
    cases = {"tour": (lambda rng: kinds.assignment_qubo(rng, 10), {})}
    monkeypatch.setattr(ablation, "CASES", cases)
    monkeypatch.setattr(portfolio, "DEFAULT_WORK", 3e8)
    monkeypatch.setattr(
        ablation, "Options", lambda seed, seconds: Options(seed)
    )  # not by the clock
    table = ablation.measure({"seed": 0, "seconds": 1, "repeats": 1})
    parts = set(table["without"]) - {"nothing"}
    assert {"tabu", "reducing", "merging", "reheating"} <= parts
    problem = kinds.assignment_qubo(np.random.default_rng(0), 10)
    for part in parts:
        assert part not in ablation.without(part)(problem, Options(0)).solve().settings["shares"]


def test_no_search_of_the_ablation_leaves_its_tables_to_the_next():
    problem = kinds.sparse_set(np.random.default_rng(0), 300)
    untouched = set(vars(problem.model))
    ablation._solved(ablation.without("bp"), problem, Options(0, work=1e6))
    assert set(vars(problem.model)) == untouched


@pytest.mark.parametrize("options", [{"sweeps": 50}, {}], ids=["first run", "after reducing"])
def test_ctrl_c_before_any_run_has_ended_gives_a_greedy_answer(options, monkeypatch):
    records, make = [], Record.__init__

    def interrupt(*_):
        raise KeyboardInterrupt

    def only_the_first(self, *arguments, **named):
        records.append(interrupt() if records else make(self, *arguments, **named))

    monkeypatch.setattr(Rounds, "take_turn", interrupt)
    monkeypatch.setattr(Record, "__init__", only_the_first)
    problem = kinds.sparse_cut(np.random.default_rng(0), 1000)
    with pytest.raises(KeyboardInterrupt) as caught:
        mlift.solve(problem, seed=0, **options)
    assert caught.value.result.objective > 0.7 * problem.model.edge_count


def test_time_that_is_too_short_for_the_leader_goes_to_a_method_that_has_the_record():
    model = kinds.random_formula(np.random.default_rng(0), 500, 6).model
    work = budget.Budget(None, lambda _: None)
    search = OnlyMethods(Record(model, None, None, None), work, Options(0))
    search._waiting = [(Walk, 1)]
    annealer, walk = search._leader, search._set_up_next()
    annealer.take_turn(1)
    walk.take_turn(200)
    search._holder, annealer.sweeps, work.limit = walk, 10**6, work.spent + 1e7
    search._round()
    assert len(annealer.turns) == 1 < len(walk.turns)


def test_belief_propagation_is_tried_on_smaller_colourings_than_cuts():
    rng = np.random.default_rng(0)
    assert BeliefPropagation.first_share(kinds.sparse_colouring(rng, 1000).model)
    assert not BeliefPropagation.first_share(kinds.sparse_cut(rng, 1000).model)


@pytest.mark.parametrize("threads", [2, 4])
def test_under_a_limit_more_threads_make_more_long_runs_and_no_shorter_ones(threads):
    model = kinds.sparse_colouring(np.random.default_rng(0), 500).model

    def annealer(threads):
        work, record = budget.Budget(1e6, lambda _: None), Record(model, None, None, None)
        options = Options(0, threads, seconds=1e6)
        return Rounds(method_for(model, "sa", 0), record, work, options)

    assert annealer(threads).sweeps_for(1e9) == annealer(1).sweeps_for(1e9)
    (rounds := annealer(threads)).take_turn(annealer(1).sweeps_for(6e7))
    assert len(rounds.turns[-1].elite) == threads
