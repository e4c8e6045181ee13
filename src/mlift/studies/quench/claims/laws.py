"""The power law of the residual energy in M: Figures 2d and 3.

Each function gets the fits of one series. The paper gives no range of M, so a verdict must hold in
each of `RANGES`.
"""

import numpy as np

from mlift.analysis.claims import (
    MISFIT,
    Claim,
    agrees,
    all_of,
    falls_below,
    follows_the_law,
    not_rejected,
    over_fillings,
)
from mlift.analysis.intervals import Estimate
from mlift.studies.judging import estimate_in
from mlift.studies.quench.fit_columns import Law
from mlift.studies.quench.tables import RANGES
from mlift.studies.rows import pick

PAPER_EXPONENT, PAPER_EXPONENT_ERROR = -0.67, 0.06
PAPER_KS_P = {60: 0.157, 90: 0.104, 120: 0.295}
_EXPONENT_SLACK = 0.12
_TELLING_LAYERS = 100
_RANGE = ["fewest_layers", "most_layers"]


def _in_ranges(laws: list[Law]) -> list[Law]:
    return [law for law in laws if law["window"] in RANGES]


def exponent(laws: list[Law]) -> Claim:
    """A steeper fall is a larger gain of the lift, so only a flatter one counts against it."""
    exponents = [estimate_in(law, "exponent") for law in _in_ranges(laws)]
    steepest_allowed = PAPER_EXPONENT - PAPER_EXPONENT_ERROR
    verdicts = (
        agrees(
            Estimate(*np.maximum(one, steepest_allowed)),
            PAPER_EXPONENT,
            PAPER_EXPONENT_ERROR,
            _EXPONENT_SLACK,
        )
        for one in exponents
    )
    return Claim(
        "quench.exponent",
        exponents[0],
        over_fillings(*verdicts),
        pick(laws[0], ["drift", *_RANGE])
        | {"paper": PAPER_EXPONENT, "exponents": [one.value for one in exponents]},
        reading="authors",
    ).or_gaining_more(all(one.high < steepest_allowed for one in exponents))


def power_law(id: str, laws: list[Law]) -> Claim:
    """Whether the means lie on a falling power law, whatever its exponent. A range over which an
    exponential would fit as well cannot fail, and so has no say."""
    telling = [law for law in _in_ranges(laws) if law["exponential_misfit"] > MISFIT]
    ranges = telling or _in_ranges(laws)
    verdicts = (
        all_of(
            falls_below(estimate_in(law, "exponent"), 0),
            follows_the_law(estimate_in(law, "misfit"), law["exponential_misfit"]),
        )
        for law in ranges
    )
    best = min(ranges, key=lambda law: np.nan_to_num(law["misfit"], nan=np.inf))
    claim = Claim(
        id,
        estimate_in(laws[0], "misfit"),
        over_fillings(*verdicts),
        pick(laws[0], ["size", "drift", "misfit", *_RANGE])
        | {"margin": MISFIT, "best_misfit": estimate_in(best, "misfit")}
        | {"best_range": [best["fewest_layers"], best["most_layers"]]},
    )
    return claim if telling or claim.verdict == "differs" else claim.noting("short_range")


def at_one_size(laws: list[Law]) -> Claim:
    law, size = laws[0], laws[0]["size"]
    claim = power_law(f"quench.scaling.n{size}", laws)
    return claim._replace(estimate=estimate_in(law, "exponent")).noting(
        "textbook_test", ks_p=law["ks_p_textbook"], paper_ks_p=PAPER_KS_P.get(size, np.nan)
    )


def resampled(laws: list[Law]) -> Claim:
    law, last = laws[0], next(one for one in laws if one["window"] == "last three")
    sets = [one["ks_p"] for one in laws if one["window"] == "ten instances"]
    claim = Claim(
        f"quench.scaling.n{law['size']}.resampled",
        estimate_in(last, "exponent"),
        all_of(falls_below(estimate_in(law, "exponent"), 0), not_rejected(law["ks_p"])),
        pick(law, ["size", "ks_p", "largest_misfit"]) | pick(last, _RANGE),
        "control",
    )
    if sets:
        claim = claim.noting("in_sets_of_ten", ks_p_of_sets=sets)
    thorough = bool(sets) and law["most_layers"] >= _TELLING_LAYERS
    return claim.unless_comparable(thorough or claim.verdict != "reproduced", "little_power")
