"""What the paper says of operations to target.

Costs and speed-ups alike pool the instances, as the authors' code averages their chances of
success. Annealing has two documented schedules, and neither says which state of a run is scored.
"""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from mlift.analysis.claims import (
    Claim,
    Reading,
    Verdict,
    all_of,
    exceeds,
    falls_below,
    lies_within,
    on_the_best_reading,
    over_fillings,
)
from mlift.analysis.intervals import Estimate
from mlift.studies.judging import rows_with
from mlift.studies.ott.fit_columns import ByReadout, Fitted, Growth, Slopes
from mlift.studies.ott.paper import PAPER
from mlift.studies.ott.schedules import AS_PRINTED, AUTHORS
from mlift.studies.rows import AnyRow, interval_in, pick

COST_FACTOR = 2
LEAST_SHARE = 0.8  # of the paper's speed-up, which is the best of many noisy ones
_AS_CHEAP = 1.25
_CASE = ["family", "solver"]

Scores = list[ByReadout]  # the same runs under each way to score them, the main one first
Test = Callable[[ByReadout], Claim]


def judge(_: Mapping[str, Any], fits: Mapping[str, Fitted]) -> Iterator[Claim]:
    own = fits["ott"]
    cases = _scores(own)
    for (family, solver), scores in cases.items():
        if (family, solver) in PAPER:
            authors = cases.get((family, "sa_authors"), []) if solver == "sa" else []
            claims = list(_of_table1(scores, authors, own))
        else:
            claims = [
                _tuned(scores[0]) if solver == "sa_cold" else _however_scored(speed_up, scores)
            ]
        size = scores[0]["paper_size"]
        for claim in claims:
            yield claim.unless_comparable(scores[0]["size"] == size, "other_size", paper_size=size)

    measured = set(own["speed_ups"][[*_CASE, "size"]].itertuples(index=False))
    as_published = all((*case, published.size) in measured for case, published in PAPER.items())
    mains = [scores[0] for case, scores in cases.items() if case in PAPER]
    (growth,) = own["growth"].to_dict("records")
    for claim in (finite_optimum(mains, own["against_layers"]), _growth(growth)):
        yield claim.unless_comparable(as_published, "smaller_sizes")
    yield from map(slope, rows_with(own["slopes"], law="exponential"))


def _scores(fits: Fitted) -> dict[tuple[str, str], Scores]:
    return {
        (row["family"], row["solver"]): rows_with(fits["readouts"], **pick(row, _CASE))
        or [row | {"readout": "quenched"}]
        for row in fits["table1"].to_dict("records")
    }


def _of_table1(printed: Scores, authors: Scores, fits: Fitted) -> Iterator[Claim]:
    authors = [row for row in authors if row["size"] == printed[0]["size"]]
    yield _on_either_schedule(speed_up, printed, authors)
    yield cost(printed[0], fits["cost_ratios"])
    yield _on_either_schedule(lifted_cost, printed, authors)
    yield _on_either_schedule(partial(best_layers, fits["against_layers"]), printed, authors)


def _on_either_schedule(test: Test, printed: Scores, authors: Scores) -> Claim:
    """The printed schedule also leaves open which move is typical, and our lifts ran on only one
    choice of it. So a claim on annealing with a lift cannot be refuted."""
    readings = [_however_scored(test, scores) for scores in (printed, authors) if scores]
    claim = _on_the_best_schedule(readings)
    return claim.unless_comparable(claim.verdict != "differs" or len(printed) == 1, "few_schedules")


def _on_the_best_schedule(readings: list[Claim]) -> Claim:
    """The first is on the printed schedule, and has the names of the paper's claim."""
    claim = on_the_best_reading(readings[0].id, *sorted(readings, key=_lacks_a_number))
    if claim.reading != "authors":
        return claim
    return claim.noting("authors_schedule", solver=readings[0].numbers["solver"])


def _lacks_a_number(claim: Claim) -> bool:
    return bool(np.isnan(claim.estimate.value))


def _however_scored(test: Callable[[Any], Claim], scores: list[Any]) -> Claim:
    shown, *others = tests = [test(row) for row in scores]
    if _lacks_a_number(shown):
        shown = shown.noting("few_successes")
    if not others:
        return shown
    verdict = over_fillings(*(one.verdict for one in tests))
    numbers = {"readouts": [row["readout"] for row in scores[1:]]}
    numbers["by_readout"] = [one.estimate for one in others]
    remarks = [name for name in shown.remarks if name != "gains_more" or verdict == "reproduced"]
    return shown._replace(verdict=verdict, remarks=tuple(remarks)).noting("other_scores", **numbers)


def _claim(row: AnyRow, suffix: str, estimate: Estimate, verdict: Verdict, **numbers: Any) -> Claim:
    follows_the_code = row["solver"] == "sa_authors" or row.get("schedule") == AUTHORS
    reading: Reading = "authors" if follows_the_code else "printed"
    id, case = f"ott.{row['family']}.{row['solver']}{suffix}", pick(row, _CASE)
    return Claim(id, estimate, verdict, case | numbers, "control", reading)


def _estimate(row: AnyRow, name: str, unit: float = 1.0) -> Estimate:
    return Estimate(*np.divide(interval_in(row, name), unit))


def speed_up(row: ByReadout) -> Claim:
    gain, paper = _estimate(row, "pooled_speed_up"), row["paper_speed_up"]
    bound = max(1.0, LEAST_SHARE * paper)
    numbers = {"size": row["size"], "layers": row["best_layers"], "paper": paper, "bound": bound}
    return _claim(row, "", gain, exceeds(gain, bound), **numbers).or_gaining_more(gain.low > paper)


def _tuned(row: ByReadout) -> Claim:
    """The paper does not tune its schedule, so here any gain counts."""
    gain = _estimate(row, "pooled_speed_up")
    numbers = {"size": row["size"], "layers": row["best_layers"], "paper": np.nan, "bound": 1}
    return _claim(row, "", gain, exceeds(gain, 1), **numbers)._replace(reading="ours")


def _is_alike(ratio: Estimate) -> Verdict:
    return lies_within(ratio, 1 / COST_FACTOR, COST_FACTOR)


def cost(headline: ByReadout, ratios: pd.DataFrame) -> Claim:
    """Of a baseline, so a lower cost than the paper's is a difference too. Our other schedules are
    not documented: they cannot confirm the cost, but it differs only if it does on them as well."""

    def test(row: AnyRow) -> Claim:
        ratio, paper = _estimate(row, "ratio"), headline["paper_unlifted"]
        return _claim(row, ".cost", ratio, _is_alike(ratio), paper=paper, bound=COST_FACTOR)

    rows = rows_with(ratios, instances="pooled", **pick(headline, _CASE))
    rows.sort(key=lambda row: (row["schedule"] != AS_PRINTED, row["readout"] != "quenched"))
    tests = {
        schedule: _however_scored(test, [row for row in rows if row["schedule"] == schedule])
        for schedule in dict.fromkeys(row["schedule"] for row in rows)
    }
    claim = _on_the_best_schedule([tests[name] for name in (AS_PRINTED, AUTHORS) if name in tests])
    tried_both = headline["solver"] == "quench" or AUTHORS in tests
    is_refuted = tried_both and all(one.verdict == "differs" for one in tests.values())
    return claim.unless_comparable(claim.verdict != "differs" or is_refuted, "other_schedules")


def lifted_cost(row: ByReadout) -> Claim:
    """A lower cost than the paper's is the lift's gain only if the baseline agrees."""
    ratio = _estimate(row, "pooled_lifted", row["paper_lifted"])
    baseline = _is_alike(_estimate(row, "pooled_unlifted", row["paper_unlifted"]))
    numbers = {"paper": row["paper_lifted"], "bound": COST_FACTOR, "layers": row["best_layers"]}
    claim = _claim(row, ".lifted_cost", ratio, _is_alike(ratio), **numbers)
    is_lower = ratio.low <= 1 / COST_FACTOR and ratio.high < 1
    return claim.or_gaining_more(baseline == "reproduced" and is_lower)


def best_layers(against: pd.DataFrame, row: ByReadout) -> Claim:
    """The paper gives no grid of M. It may have ended at the best M, or gone on as ours does."""
    papers, rows = row["paper_layers"], rows_with(against, **pick(row, [*_CASE, "readout"]))
    ratios = {r["layers"]: _estimate(r, "papers_over_this") for r in rows if r["layers"] != papers}
    verdicts = (
        all_of(*(falls_below(ratio, _AS_CHEAP) for m, ratio in ratios.items() if m < end))
        for end in (papers, np.inf)
    )
    rival = max(ratios, key=lambda layers: np.nan_to_num(ratios[layers].value))
    numbers = {"paper": papers, "rival": rival, "bound": _AS_CHEAP}
    claim = _claim(row, ".best_layers", ratios[rival], over_fillings(*verdicts), **numbers)
    if rival > papers and ratios[rival].low > _AS_CHEAP:
        claim = claim.noting("more_layers")
    return claim.unless_comparable(len(ratios) < len(rows), "not_run")


def finite_optimum(cases: list[ByReadout], against: pd.DataFrame) -> Claim:
    """A cost that still falls at our largest M may rise beyond it, so this cannot be refuted."""
    rises = [
        _estimate(rows_with(against, **pick(row, [*_CASE, "readout"]))[-1], "over_best")
        for row in cases
    ]
    verdicts = [exceeds(rise, 1) for rise in rises]
    unknown = Estimate(np.nan, np.nan, np.nan)
    least = min(rises, key=lambda rise: np.nan_to_num(rise.value, nan=np.inf), default=unknown)
    numbers = {"cases": len(cases), "rising": verdicts.count("reproduced")}
    claim = Claim("ott.finite_optimum", least, all_of(*verdicts), numbers, reading="printed")
    return claim.unless_comparable(claim.verdict == "reproduced", "may_rise_later")


def _growth(growth: Growth) -> Claim:
    factor, numbers = _estimate(growth, "factor"), {"cases": growth["cases"]}
    return Claim("ott.best_layers", factor, exceeds(factor, 1), numbers, reading="printed")


def slope(row: Slopes) -> Claim:
    """The paper draws these curves, and gives no slopes."""
    change = _estimate(row, "change")
    numbers = pick(row, ["smallest", "largest", "unlifted", "lifted"])
    claim = _claim(row, ".slope", change, falls_below(change, 0), **numbers)._replace(
        reading="ours"
    )
    return claim.noting("never_lifted") if change == (0, 0, 0) else claim
