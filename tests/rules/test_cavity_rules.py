import numpy as np
import pandas as pd
from detectors import assert_detects, moved, published, redrawn, shares

from mlift.studies.cavity import tables
from mlift.studies.cavity.claims import bethe, complexity, escape, momentum, synchronisation
from mlift.studies.cavity.curves import threshold_width
from mlift.studies.cavity.perturbations import DAMPINGS, FORCING_CASES

OVERLAP, ESCAPE = published("cavity/overlap"), published("cavity/escape")


def scaled(table, columns, factors, centre="mean"):
    return table.assign(**{c: table[c] / table[c].agg(centre) * factors for c in columns})


def test_only_a_distance_that_falls_as_one_over_m_passes():
    covers = published("cavity/covers")["covers"].eval("excess = abs(excess)")
    relative = covers["excess"] / covers.groupby("layers")["excess"].transform("mean")

    def judge(curve):
        def claims(rng):
            own = redrawn(covers.assign(excess=relative * curve(covers["layers"])), rng)
            yield bethe.bethe_limit(*tables.cover_tables(own)["power_law"].to_dict("records"))

        return shares(claims)

    true = judge(lambda m: 1 / m)
    assert_detects(true, judge(lambda m: m**-0.7))
    assert_detects(true, judge(lambda m: np.exp(-0.15 * m)))  # its fitted exponent is −1


def test_the_rules_on_overlaps():
    theory = OVERLAP["populations"]
    thresholds = {b: threshold_width(rows, "contraction") for b, rows in theory.groupby("blocks")}

    def rising(table, late):
        return (table["width"] / (2 * late * table["blocks"].map(thresholds))).clip(upper=1)

    def judge(late):
        means = rising(OVERLAP["spins"], late).where(lambda q: q > 0.4, 0)
        spins = moved(OVERLAP["spins"], "signed_overlap", ["blocks", "width"], means)
        predicted = theory.assign(signed_overlap=rising(theory, 1).where(lambda q: q > 0.4, 0))
        return shares(lambda rng: synchronisation.of_overlaps(predicted, redrawn(spins, rng)), 10)

    ids = ["cavity.overlap.values", "cavity.overlap", "cavity.threshold", "cavity.threshold.sharp"]
    assert_detects(judge(1), judge(1.5), ids)
    early = judge(0.6)["reproduced"]
    assert (early["cavity.threshold"], early["cavity.threshold.sharp"]) == (1, 0)


def test_the_rules_on_rates():
    def judge(error, kept, gain):
        rates = OVERLAP["rates"].eval("critical_width = critical_width * @error")
        drifts = OVERLAP["drifts"].eval("fitted_momentum = fitted_momentum * @error")
        ratios = OVERLAP["covers"].eval("rate / unmixed_rate")
        covers = OVERLAP["covers"].assign(rate=ratios / ratios.mean() * kept, unmixed_rate=1)
        columns = [f"acceleration_{damping}" for damping in DAMPINGS]
        columns += [f"forcing_{ring}_{start}" for ring, start in FORCING_CASES]
        nudges = scaled(ESCAPE["nudges"], [*columns, "first_forcing"], gain, "median")

        def claims(rng):
            yield synchronisation.contraction(redrawn(rates, rng))
            yield next(momentum.at_the_paramagnet(redrawn(drifts, rng)))
            yield synchronisation.symmetric_wiring(redrawn(covers, rng))
            yield momentum.at_stable_states(redrawn(nudges, rng))
            yield from escape.of_forcing(redrawn(nudges, rng))

        return shares(claims, 10)

    assert_detects(judge(1, 1, 1.05), judge(1.05, 0.85, 1))


def test_the_rules_on_escapes():
    trials = ESCAPE["trials"]
    ease = (trials["outcome"] == "lower").groupby(trials["instance"]).transform("mean")

    def judge(lifted, unlifted):
        def claims(rng):
            own = redrawn(trials.assign(ease=ease), rng)
            chances = own["ease"] * own["dynamics"].map({"lifted": lifted, "unlifted": unlifted})
            outcomes = np.where(rng.random(len(own)) < chances, "lower", "same")
            return escape.of_escapes(own.assign(outcome=outcomes), ESCAPE["nudges"])

        return shares(claims)

    true = judge(1, 0.7)
    assert_detects(true, judge(0.01, 0.01), ["cavity.destabilises"])
    assert_detects(true, judge(1, 1), ["cavity.destabilises.unlifted"])


def test_the_rules_on_the_complexity():
    curves = published("cavity/complexity")["populations"]
    whole = curves.query("blocks == 1 and start == 'integer'").set_index("y")["complexity"]

    def judge(by_blocks, real_valued):
        factors = curves["blocks"].map(by_blocks).where(curves["start"] == "integer", real_valued)

        def claims(rng):
            noise = rng.normal(0, curves["complexity_error"])
            own = curves.assign(complexity=factors * curves["y"].map(whole) + noise)
            areas = pd.DataFrame(tables._areas(own))
            return complexity.of_complexity({"complexity": own, "areas": areas})

        return shares(claims, 10)

    falling = {1: 1, 2: 0.8, 4: 0.6, 10: 0.5}
    true = judge(falling, 1)
    assert_detects(true, judge(dict.fromkeys(falling, 1), 1), ["cavity.collapse", "cavity.area"])
    assert_detects(true, judge(falling, 0.7), ["cavity.collapse_needs_blocks"])
