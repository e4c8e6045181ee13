import numpy as np
import pandas as pd
import pytest
from statements import statement

from mlift.problems.generators import random_regular
from mlift.problems.graph import Graph
from mlift.studies.mis.claims import judge
from mlift.studies.mis.curves import Curves
from mlift.studies.mis.fits import fit
from mlift.studies.mis.lifts import lift_for, mean_neighbours
from mlift.studies.mis.paper import PAPER

SETTINGS = {"seed": 1, "size": 5000, "degree": 100, "algorithms": list(PAPER)}


def runs_with(changes, scatter=2e-5, lengths=12, instances=10):
    """Densities that follow the fitted law. `changes` has some algorithms' own threshold or ν, or
    the density at which they level off."""
    rng = np.random.default_rng(1)
    unused = dict.fromkeys(["lowest_potential", "highest_potential", "width", "gamma", "tuned_at"])

    def density(step, threshold=0.065, exponent=3.5, plateau=1):
        return min(threshold - 0.008 * 2 ** (-step / exponent), plateau) + rng.normal(0, scatter)

    return pd.DataFrame(
        unused
        | {"algorithm": name, "layers": layers, "replicas": replicas, "edges": "", "runs": 1}
        | {"wiring": "", "neighbours": 150 if name.startswith("undirected") else 100}
        | {"instance": instance, "sweeps": 500 << step}
        | {"density": density(step, **changes.get(name, {}))}
        for name, (*_, layers, replicas) in PAPER.items()
        for instance in range(instances)
        for step in range(lengths)
    )


def claims_of(runs):
    measured = {"runs": runs, "parameters": SETTINGS}
    return {claim.id: claim for claim in judge({"mis": measured}, {"mis": fit(measured)})}


@pytest.mark.parametrize(
    ("exponent", "scatter", "lengths", "verdict"),
    [(3.5, 5e-5, 12, "reproduced"), (4.5, 5e-5, 12, "differs"), (4.5, 5e-4, 6, "inconclusive")],
)
def test_an_exponent_is_shared_only_by_data_that_could_refuse_it(
    exponent, scatter, lengths, verdict
):
    runs = runs_with({"lifted_pt": {"exponent": exponent}}, scatter, lengths)
    assert (Curves(runs, SETTINGS).sharing_p > 0.1) == (verdict != "differs")
    assert claims_of(runs)["mis.shared_exponent"].verdict == verdict


@pytest.mark.parametrize(("instances", "verdict"), [(5, "inconclusive"), (6, "differs")])
def test_too_few_instances_for_a_bootstrap_decide_nothing(instances, verdict):
    claim = claims_of(runs_with({}, 5e-6, instances=instances))["mis.lifted_pt"]
    assert claim.estimate.high < PAPER["lifted_pt"].threshold - PAPER["lifted_pt"].error
    assert claim.verdict == verdict


@pytest.mark.parametrize(
    ("directed", "undirected", "verdict"),
    [(0.0657, 0.0657, "reproduced"), (0.0647, 0.0657, "inconclusive"), (0.0647, 0.0647, "differs")],
)
def test_a_verdict_must_hold_on_both_wirings(directed, undirected, verdict):
    changes = {"lifted_pt": {"threshold": directed}, "undirected_pt": {"threshold": undirected}}
    claims = claims_of(runs_with(changes, 5e-6))
    assert claims["mis.lifted_pt"].verdict == claims["mis.lifted_pt.rise"].verdict == verdict
    assert claims["mis.lifted_pt"].estimate.value == pytest.approx(undirected, abs=5e-5)
    assert "The other wiring gives 0.06" in statement("mis", claims["mis.lifted_pt"])


def test_a_threshold_that_lower_densities_would_have_confirmed_does_not_differ():
    claims = claims_of(runs_with({"sa": {"threshold": 0.0651, "plateau": 0.0625}}, 2e-6))
    assert claims["mis.sa"].estimate.high < 0.0649
    assert claims["mis.sa"].verdict == "inconclusive"


@pytest.mark.parametrize(("plain", "lifted"), [(0.0654, "reproduced"), (0.0662, "differs")])
def test_a_higher_threshold_counts_only_as_a_gain_over_the_baseline(plain, lifted):
    thresholds = {"pt": plain, "lifted_pt": 0.0661, "undirected_pt": 0.0661}
    claims = claims_of(runs_with({n: {"threshold": one} for n, one in thresholds.items()}, 5e-6))
    assert claims["mis.pt"].verdict == claims["mis.lifted_pt"].verdict == lifted
    assert ("gains more" in statement("mis", claims["mis.lifted_pt"])) == (lifted == "reproduced")


def test_curves_with_no_density_in_common_decide_nothing():
    claims = claims_of(runs_with({"pt": {"threshold": 0.075}}))
    assert {claim.verdict for claim in claims.values() if claim.kind == "paper"} == {"inconclusive"}
    assert np.isnan(claims["mis.sa"].estimate.value)


def test_a_cost_in_edges_counts_each_sites_neighbours():
    curves = Curves(runs_with({}, 1e-9), SETTINGS)
    savings = [
        curves.saving("undirected_sa", 0.063, unit) for unit in ("sweeps", "updates", "reads")
    ]
    assert [one.value for one in savings] == pytest.approx([1, 1 / 5, 1 / 7.5], rel=1e-3)


@pytest.mark.parametrize("wiring", ["directed", "undirected"])
def test_the_neighbours_are_those_of_the_lifted_graph(wiring):
    graph = Graph(6, random_regular(6, 3, seed=0).edges)
    lift = lift_for(graph, {"algorithm": "", "layers": 4, "width": 1, "wiring": wiring}, seed=0)
    adjacency = graph.adjacency
    links = {
        ((reader, layer), (source, read))
        for reader, source, row in zip(
            adjacency.readers, adjacency.sources, lift.permutations, strict=True
        )
        for layer, read in enumerate(row)
    }
    if wiring == "undirected":
        links |= {link[::-1] for link in links}
    assert mean_neighbours(lift) == len(links) / 24
    assert (mean_neighbours(lift) > 3) == (wiring == "undirected")
