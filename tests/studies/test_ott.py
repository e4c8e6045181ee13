import numpy as np
import oracle
import pandas as pd
import pytest
from statements import statement

from mlift.dynamics.spins.engine import Engine
from mlift.lifting import mixing
from mlift.lifting.copies import ring_is_decoupled
from mlift.lifting.lift import draw_lift
from mlift.problems.generators import random_regular
from mlift.studies.ott import claims
from mlift.studies.ott.cells import run_operations
from mlift.studies.ott.estimates import counts_of
from mlift.studies.ott.plan import grid_for
from mlift.studies.ott.scan import scan
from mlift.studies.ott.trials import trials_for
from mlift.studies.rows import named_interval

PROBLEM = random_regular(14, 3, seed=0)
POINT = {"ensemble": "rrg14", "family": "rrg", "size": 14, "degree": 3, "solver": "sa"}
POINT |= {"layers": 2, "closing_sweeps": 3}
CELL = POINT | {"sweeps": 6, "hot_factor": 1.0, "cold_factor": 0.3}


@pytest.mark.parametrize("kind", ["packed", "lanes"])
def test_watching_gives_the_lowest_of_all_sweeps_and_changes_nothing(kind):
    lift = draw_lift(oracle.random_problem(12, 20, [-2, 1], seed=0), mixing.ring(3, 1.0), 0)
    engine, betas = Engine(lift, 64, kind), np.linspace(0.05, 0.3, 7)
    watched, stepped, seen = engine.start(5), engine.start(5), []
    lowest, spins = engine.heat_watching(watched, betas)
    for beta in betas:
        engine.heat(stepped, np.array([beta]))
        seen.append(engine.energies(stepped))
    assert (watched.state == stepped.state).all()
    assert (lowest == np.min(seen, axis=(0, 1))).all()
    assert lift.problem.energy(spins) == lowest.min()


def test_the_three_readouts_have_the_chances_of_plain_runs():
    lift, ground = draw_lift(PROBLEM, mixing.ring(2, 1.0), 0), oracle.lowest_energy(PROBLEM)
    trials, rng = trials_for(PROBLEM, CELL, 0, seed=0, all_readouts=True), np.random.default_rng(0)
    row = CELL | trials.count(lift, CELL, 1, 20_000).columns() | {"instance": 0, "ground": ground}
    betas = list(trials._betas(CELL))
    for readout, schedule in [("last", betas), ("quenched", betas + [np.inf] * 3)]:
        ends = (oracle.run(lift, schedule, rng)[0] for _ in range(600))
        plain = np.mean([PROBLEM.energy(spins).min() == ground for spins in ends])
        successes, runs, operations = counts_of(pd.DataFrame([row]), readout)
        assert successes[0] / runs[0] == pytest.approx(plain, abs=4 * np.sqrt(plain / 600))
        assert operations == 3 * 14 * 2 * len(schedule)
    assert row["hits_last"] < row["hits_seen"]


@pytest.mark.parametrize(("widths", "grows"), [([0.5, 1.5], True), ([0.2], False)])
def test_a_scan_never_tries_decoupled_layers(widths, grows):
    grid = grid_for(2, widths, [0.0, 1.5], [40, 80])
    point = POINT | {"grid": grid, "grows": grows, "operations": 1e5, "instances": 3}
    settings = {"seed": 0, "successes": 20, "instances": 1, "points": [point]}
    references = {"rrg14": {"goals": [oracle.lowest_energy(PROBLEM)]}}
    found = scan(settings, {"rrg14": [PROBLEM] * 3}, references, threads=1)
    rings = found["table"][["layers", "width", "drift"]].itertuples(index=False)
    assert not any(ring_is_decoupled(*ring) for ring in rings)
    # So small a problem wants far shorter runs than the grid lists.
    assert (found["choices"]["sweeps"][0] < 40) == grows
    assert run_operations(found["choices"].iloc[0]) == 84 * (found["choices"]["sweeps"][0] + 3)


def scored(*estimates, solver="sa", column="pooled_speed_up", **others):
    """A row for each way to score annealing."""
    paper = {"paper_unlifted": 1.0, "paper_lifted": 1.0, "paper_speed_up": 2, "best_layers": 2}
    return [
        POINT
        | paper
        | {"solver": solver, "readout": readout}
        | others
        | named_interval(column, one)
        for readout, one in zip(["quenched", "last", "seen"], estimates, strict=False)
    ]


ALIKE, CHEAP, DEAR, UNKNOWN = (1.5, 1.2, 1.9), (0.3, 0.2, 0.45), (3, 2.5, 4), (np.nan, 0, np.inf)


@pytest.mark.parametrize(
    ("printed", "authors", "other", "verdict", "reading"),
    [
        ([ALIKE] * 3, [DEAR] * 3, DEAR, "reproduced", "printed"),
        ([ALIKE, DEAR, ALIKE], [ALIKE] * 3, DEAR, "reproduced", "authors"),
        ([ALIKE, DEAR, ALIKE], [DEAR] * 3, ALIKE, "inconclusive", "printed"),
        ([DEAR] * 3, [DEAR] * 3, ALIKE, "inconclusive", "printed"),
        ([CHEAP] * 3, [CHEAP, DEAR, CHEAP], CHEAP, "differs", "printed"),
    ],
)
def test_a_cost_must_hold_however_a_documented_schedule_is_scored(
    printed, authors, other, verdict, reading
):
    by_schedule = {"as printed": printed, "geometric Metropolis": authors, "mean move": [other]}
    ratios = pd.DataFrame(
        row
        for schedule, own in by_schedule.items()
        for row in scored(*own, column="ratio", schedule=schedule, instances="pooled")
    )
    claim = claims.cost(scored(ALIKE)[0], ratios)
    assert (claim.id, claim.verdict, claim.reading) == ("ott.rrg.sa.cost", verdict, reading)
    assert ("of the authors' code" in statement("ott", claim)) == (reading == "authors")


@pytest.mark.parametrize(
    ("printed", "authors", "verdict", "gains_more"),
    [
        ([DEAR] * 3, [], "reproduced", True),
        ([DEAR, DEAR, (1.1, 1, 1.2)], [], "inconclusive", False),
        ([UNKNOWN] * 3, [(2, 1.7, 2.4)] * 3, "reproduced", False),
        ([CHEAP] * 3, [CHEAP] * 3, "inconclusive", False),  # other typical moves were not run
    ],
)
def test_a_speed_up_of_annealing_needs_every_score(printed, authors, verdict, gains_more):
    rows = scored(*printed), scored(*authors, solver="sa_authors")
    claim = claims._on_either_schedule(claims.speed_up, *rows)
    assert (claim.id, claim.kind, claim.verdict) == ("ott.rrg.sa", "paper", verdict)
    assert ("gains more" in statement("ott", claim)) == gains_more


@pytest.mark.parametrize(("baseline", "verdict"), [(ALIKE, "reproduced"), (CHEAP, "differs")])
def test_a_cheaper_lift_counts_only_beside_the_papers_baseline(baseline, verdict):
    (row,) = scored(CHEAP, column="pooled_lifted", **named_interval("pooled_unlifted", baseline))
    assert claims.lifted_cost(row).verdict == verdict


@pytest.mark.parametrize(
    ("own", "move", "acceptances"),
    [
        ({}, 2, (0.85, 0.02)),
        ({"reading": "mean move"}, 3, (0.85, 0.02)),
        ({"reading": "smallest move"}, 2, (0.85, 0.02)),
        ({"reading": "twice as cold"}, 1, (0.85, 0.02)),
        ({"solver": "sa_authors"}, 2, (0.8, 0.001)),
    ],
)
def test_each_schedule_gives_its_typical_move_its_acceptances(own, move, acceptances):
    """With three couplings ±1, an uphill move costs 2 three times in four, and else 6."""
    cell = POINT | {"sweeps": 3, "hot_factor": 1, "cold_factor": 1} | own
    hot, middle, cold = trials_for(PROBLEM, cell, 0, seed=0)._betas(cell)
    assert [hot, cold] == pytest.approx(-np.log(acceptances) / move, rel=0.02)
    assert middle == pytest.approx(np.sqrt(hot * cold) if "solver" in own else (hot + cold) / 2)
