"""The paper's claims beside our measurements, and the rules that give the verdicts."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

import pandas as pd

from mlift.analysis.intervals import Estimate

Verdict = Literal["reproduced", "differs", "inconclusive"]
# The paper says it; it is our control on what the paper says; it tests our code; it goes further.
Kind = Literal["paper", "control", "check", "beyond"]


class Claim(NamedTuple):
    id: str
    statement: str
    paper: str
    estimate: Estimate
    verdict: Verdict
    kind: Kind = "paper"

    def unless_comparable(self, comparable: bool, difference: str) -> "Claim":
        """A run at other settings than the paper's can neither confirm nor refute it."""
        if comparable:
            return self
        return self._replace(statement=f"{self.statement} {difference}", verdict="inconclusive")


def agrees(estimate: Estimate, paper: float, paper_error: float, resolution: float) -> Verdict:
    """Differs if our interval misses the paper's; reproduced if it meets it and is no wider than
    ± `resolution`."""
    if estimate.high < paper - paper_error or estimate.low > paper + paper_error:
        return "differs"
    return "reproduced" if estimate.high - estimate.low <= 2 * resolution else "inconclusive"


def exceeds(estimate: Estimate, bound: float) -> Verdict:
    """Reproduced if the whole interval is above `bound`, and differs if none of it is."""
    if estimate.low > bound:
        return "reproduced"
    return "differs" if estimate.high <= bound else "inconclusive"


def falls_below(estimate: Estimate, bound: float) -> Verdict:
    return exceeds(Estimate(-estimate.value, -estimate.high, -estimate.low), -bound)


def lies_within(estimate: Estimate, low: float, high: float) -> Verdict:
    return all_of(exceeds(estimate, low), falls_below(estimate, high))


def not_rejected(p_value: float) -> Verdict:
    """Of a model under a test: reproduced if p > 0.1, and differs if p < 0.05."""
    return "reproduced" if p_value > 0.1 else "differs" if p_value < 0.05 else "inconclusive"


def all_of(*verdicts: Verdict) -> Verdict:
    if "differs" in verdicts:
        return "differs"
    return "inconclusive" if "inconclusive" in verdicts else "reproduced"


def claims_table(claims: Iterable[Claim]) -> pd.DataFrame:
    rows = [
        (c.id, c.statement, c.paper, *map(float, c.estimate), c.verdict, c.kind) for c in claims
    ]
    columns = ["id", "statement", "paper", "measured", "low", "high", "verdict", "kind"]
    return pd.DataFrame(rows, columns=columns)
