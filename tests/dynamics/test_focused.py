"""The focused searches keep counts. After any moves, these must be what a recount gives."""

import models
import numpy as np
import pytest

from mlift.dynamics.factors import tabu, walk, weighting
from mlift.dynamics.sets import weighting as set_weighting
from mlift.dynamics.spins import tabu as spin_tabu
from mlift.lifting import mixing
from mlift.lifting.lift import draw_lift, unlifted


def moved(rule_type, kind, layers):
    for seed in range(12):
        rng = np.random.default_rng(seed)
        lift = draw_lift(kind(rng), mixing.uniform(layers), seed)
        rule = rule_type(lift)
        run = rule.start(rng)
        rule.move(run, 700, -np.inf)
        yield lift, run


def seen_costs(lift, state):
    """For each site and each of its factors, the cost of the factor as that site reads it."""
    model, values, costs = lift.problem, state.reshape(lift.layers, -1).astype(int), {}
    readers, sources = model.pairs
    for layer, position in np.ndindex(lift.layers, len(model.members)):
        view = values[layer].copy()
        for edge in np.flatnonzero(readers == position):
            other = model.members[sources[edge]]
            view[other] = values[lift.permutations[edge, layer], other]
        site, factor = layer * model.size + model.members[position], model.factor_of[position]
        costs[site, factor] = model.costs(view)[factor]
    return costs


def energy_seen(lift, state):
    return sum(seen_costs(lift, state).values()) if lift.layers > 1 else lift.problem.energy(state)


@pytest.mark.parametrize("layers", [1, 3])
@pytest.mark.parametrize("rule_type", [walk.Walk, weighting.Weighting])
def test_the_state_kept_for_clauses_has_the_energy_kept(rule_type, layers):
    for lift, run in moved(rule_type, models.clauses, layers):
        assert energy_seen(lift, run.keeper.best) == pytest.approx(run.keeper.energy[0])


def test_gains_are_what_a_flip_would_do_to_the_penalties():
    for lift, run in moved(weighting.Weighting, models.clauses, 1):
        flipped = run.state ^ np.eye(len(run.state), dtype=np.uint8)
        penalties = [run.penalties @ (lift.problem.costs(s) > 0) for s in [run.state, *flipped]]
        assert (run.gains.sum(axis=1) == penalties[0] - np.array(penalties[1:])).all()


@pytest.mark.parametrize("layers", [1, 3])
def test_tabu_counts_the_conflicts_that_each_site_sees(layers):
    for lift, run in moved(tabu.Tabu, models.colouring, layers):
        costs = seen_costs(lift, run.state)
        assert run.totals[1] == sum(costs.values())
        listed = run.in_conflict.items[: run.in_conflict.size[0]]
        assert set(listed) == {site for (site, _), cost in costs.items() if cost}
        assert run.keeper.energy[0] == sum(seen_costs(lift, run.keeper.best).values())


@pytest.mark.parametrize("layers", [1, 3])
def test_the_set_kept_is_independent_on_the_lift(layers):
    for lift, run in moved(set_weighting.Weighting, models.sets, layers):
        best, weights = run.keeper.best, np.tile(lift.problem.weights, layers)
        assert best @ lift.to_sparse() @ best == 0
        assert -weights[best].sum() == pytest.approx(run.keeper.energy[0])
        assert run.keeper.energy[0] <= 0.8 * layers * models.optimum(lift.problem)


@pytest.mark.parametrize(
    ("rule_type", "kind"),
    [
        (walk.Walk, models.clauses),
        (weighting.Weighting, models.clauses),
        (tabu.Tabu, models.colouring),
        (set_weighting.Weighting, models.sets),
        (spin_tabu.Tabu, models.spins),
    ],
)
def test_a_search_that_starts_from_an_optimum_keeps_one(rule_type, kind):
    for seed in range(8):
        model = kind(rng := np.random.default_rng(seed))
        best, rule = min(models.states_of(model), key=model.energy), rule_type(unlifted(model))
        run = rule.start(rng, given := best.copy())
        rule.move(run, 2, -np.inf)
        assert model.energy(run.keeper.best) == pytest.approx(model.energy(best))
        assert (given == best).all()
