import numpy as np
import pandas as pd
import pytest
from detectors import ERRORS, assert_detects, moved, published, redrawn, shares

from mlift.analysis.threshold import fit_threshold
from mlift.studies.mis.claims import judge
from mlift.studies.mis.curves import MAIN, Curves
from mlift.studies.mis.fits import fit
from mlift.studies.mis.paper import PAPER

MEASURED = published("mis")
RUNS = MEASURED["runs"]
NU = 3.2  # about what the paper's thresholds need to pass through our curves
PAPERS = {
    name: PAPER.get(name, PAPER["lifted_pt"]).threshold for name in RUNS["algorithm"].unique()
}


def following(thresholds, nus=None):
    """Our runs, with means that follow the law exactly. Each curve ends where ours does, or a
    little short of its threshold."""
    names = RUNS["algorithm"]
    longest = RUNS.groupby("algorithm")["sweeps"].transform("max")
    ends = names.map(RUNS[RUNS["sweeps"] == longest].groupby("algorithm")["density"].mean())
    limits, nu = names.map(thresholds), names.map(nus or {}).fillna(NU)
    gaps = (limits - ends).clip(lower=0.0005) * (longest / RUNS["sweeps"]) ** (1 / nu)
    return moved(RUNS, "density", ["algorithm", "sweeps"], limits - gaps)


def judged(runs):
    def claims(rng):
        measured = MEASURED | {"runs": redrawn(runs, rng)}
        return judge({"mis": measured}, {"mis": fit(measured)})

    return shares(claims, trials=10)


@pytest.mark.parametrize("factor", [5, 8])
def test_a_pure_speed_up_leaves_the_threshold_where_it_was(factor):
    """On our own curve of tempering, which does not follow the law exactly. A fit to the same
    lengths of run, instead of the same densities, would take the speed-up for a fall."""
    plain = RUNS[RUNS["algorithm"] == "pt"]
    faster = plain.assign(algorithm="lifted_pt", sweeps=plain["sweeps"] / factor)
    runs = pd.concat([RUNS[RUNS["algorithm"] != "lifted_pt"], faster])
    curves = Curves(runs, MEASURED["parameters"])
    for window in curves.windows:
        rise = curves.gap(curves.fits["lifted_pt"][window], curves.fits["pt"][window])
        assert rise == pytest.approx((0, 0, 0), abs=1e-5)

    def by_length(curve):
        kept = (curve.sweeps >= 500) & (curve.sweeps <= 32000)
        return fit_threshold(curve.sweeps[kept], curve.densities[:, kept], 0).density.value

    assert by_length(curves.of["lifted_pt"]) < by_length(curves.of["pt"]) - 0.0003
    assert curves.fits["pt"][MAIN].is_constrained(curves.of["pt"].ceiling)


@pytest.fixture(scope="module")
def as_the_paper_says():
    return judged(following(PAPERS))


@pytest.mark.slow
def test_the_rules_on_thresholds(as_the_paper_says):
    """Our runs could refute the threshold of any method that passes the common densities, but
    confirm only some."""
    runs = following(PAPERS)
    if_lower = judged(runs.assign(density=runs["density"] - 0.0015))
    on_thresholds = if_lower.index[~if_lower.index.str.contains("cost|rise|ordering|exponent")]
    assert (as_the_paper_says.loc[on_thresholds, "differs"] <= ERRORS).all()
    assert (if_lower.loc[on_thresholds, "reproduced"] <= ERRORS).all()
    told = [f"mis.{name}" for name in ("sa", "rsa", "pt", "lifted_pt", "undirected_sa")]
    assert_detects(as_the_paper_says, if_lower, told)


@pytest.mark.slow
def test_the_rules_on_rises(as_the_paper_says):
    """With a ν for each curve, our runs tell a rise only if it is several times the paper's."""
    rises = ["mis.lifted_pt.rise", "mis.lifted_sa.rise", "mis.ordering", "mis.ordering.shared"]
    assert (as_the_paper_says.loc[rises, "differs"] <= ERRORS).all()
    if_level = judged(following(dict.fromkeys(PAPERS, PAPERS["pt"])))
    assert (if_level.loc[rises, "reproduced"] <= ERRORS).all()
    assert_detects(as_the_paper_says, if_level, ["mis.ordering.shared"])

    if_higher = judged(following(PAPERS | dict.fromkeys(["lifted_pt", "undirected_pt"], 0.0664)))
    assert_detects(if_higher, if_level, ["mis.lifted_pt.rise"])


@pytest.mark.slow
def test_the_rules_on_costs_and_on_one_exponent(as_the_paper_says):
    runs = following(PAPERS, {"lifted_pt": 2.2, "undirected_pt": 2.2})
    is_lifted = ~runs["algorithm"].isin(["sa", "rsa", "pt"])
    slower = judged(runs.assign(sweeps=runs["sweeps"] * np.where(is_lifted, 30, 1)))
    ids = ["mis.shared_exponent", "mis.lifted_pt.cost", "mis.undirected_sa.cost"]
    assert_detects(as_the_paper_says, slower, ids)
