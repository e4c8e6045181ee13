"""The paper's claims beside our measurements, and the rules that give the verdicts."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

import pandas as pd

from mlift.analysis.intervals import Estimate

Verdict = Literal["reproduced", "differs", "inconclusive"]
# The paper says it; it is our control on what the paper says; it tests our code; it goes further.
Kind = Literal["paper", "control", "check", "beyond"]
# What the test follows: the paper's text, the authors' public code, or our filling of a gap.
Reading = Literal["printed", "authors", "ours"]
_BEATS = " Ours is clearly better than the paper's."


class Claim(NamedTuple):
    """The `statement` says the claim in plain words, and after "Measured:" what the estimate is."""

    id: str
    statement: str
    paper: str
    estimate: Estimate
    verdict: Verdict
    kind: Kind = "paper"
    reading: Reading = "ours"

    def unless_comparable(self, comparable: bool, difference: str) -> "Claim":
        """A run at other settings than the paper's can neither confirm nor refute it."""
        if comparable:
            return self
        statement = f"{self.statement.replace(_BEATS, '')} {difference}"
        return self._replace(statement=statement, verdict="inconclusive")

    def noting(self, sentence: str) -> "Claim":
        return self._replace(statement=f"{self.statement} {sentence}")

    def beating_paper(self, beats: bool) -> "Claim":
        """A performance that is better than the paper's never counts against it, and is named."""
        if not beats:
            return self
        return self._replace(statement=self.statement + _BEATS, verdict="reproduced")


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


def over_readings(*verdicts: Verdict) -> Verdict:
    """Where the paper leaves a choice open, a claim differs only if it does under every choice. It
    is reproduced if it is under some choice, and none contradicts that."""
    if "differs" in verdicts:
        return "differs" if set(verdicts) == {"differs"} else "inconclusive"
    return "reproduced" if "reproduced" in verdicts else "inconclusive"


def claims_table(claims: Iterable[Claim]) -> pd.DataFrame:
    rows = [
        (c.id, c.statement, c.paper, *map(float, c.estimate), c.verdict, c.kind, c.reading)
        for c in claims
    ]
    columns = ["id", "statement", "paper", "measured", "low", "high", "verdict", "kind", "reading"]
    return pd.DataFrame(rows, columns=columns)
