"""The limit of many layers."""

from mlift.analysis.claims import MISFIT, Claim, all_of, follows_the_law, lies_within
from mlift.studies.cavity.fit_columns import Law
from mlift.studies.judging import estimate_in
from mlift.studies.rows import pick

_EXPONENT_TOLERANCE = 0.2


def bethe_limit(law: Law) -> Claim:
    exponent, misfit = (estimate_in(law, name) for name in ("exponent", "misfit"))
    return Claim(
        "cavity.bethe_limit",
        exponent,
        all_of(
            lies_within(exponent, -1 - _EXPONENT_TOLERANCE, -1 + _EXPONENT_TOLERANCE),
            follows_the_law(misfit, law["exponential_misfit"]),
        ),
        pick(law, ["fewest_layers", "most_layers"])
        | {"margin": _EXPONENT_TOLERANCE, "misfit": misfit, "most_misfit": MISFIT},
        reading="printed",
    )
