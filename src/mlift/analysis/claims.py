"""The paper's claims beside our measurements, and the rule that gives the verdicts.

A claim is reproduced if it holds under a *reading* that the authors documented, in their text or
their code. Where a reading leaves a gap, it must hold under each reasonable *filling* of that gap.
It differs if it fails under all of these, and is otherwise inconclusive.
"""

from collections.abc import Iterable, Mapping
from typing import Any, Literal, NamedTuple

import numpy as np
import pandas as pd

from mlift.analysis.intervals import Estimate

Verdict = Literal["reproduced", "differs", "inconclusive"]
# The paper says it; it is our control on what the paper says; it tests our code; it goes further.
Kind = Literal["paper", "control", "check", "beyond"]
# What the test follows: the paper's text, the authors' public code, or our filling of a gap.
Reading = Literal["printed", "authors", "ours"]
MISFIT = 0.25  # of a mean, that a power law may leave
_RANKS = {"differs": 0, "inconclusive": 1, "reproduced": 2}


class Claim(NamedTuple):
    """A verdict and its numbers. The study's `wording.py` makes the sentences from these."""

    id: str
    estimate: Estimate
    verdict: Verdict
    numbers: Mapping[str, Any] = {}  # all else that its sentences quote
    kind: Kind = "paper"
    reading: Reading = "ours"
    remarks: tuple[str, ...] = ()  # by their names in the wording

    def noting(self, remark: str, **numbers: Any) -> "Claim":
        return self._replace(remarks=(*self.remarks, remark), numbers={**self.numbers, **numbers})

    def unless_comparable(self, comparable: bool, remark: str, **numbers: Any) -> "Claim":
        """A run at other settings than the paper's can neither confirm nor refute it."""
        if comparable:
            return self
        remarks = tuple(one for one in self.remarks if one != "gains_more")
        return self._replace(remarks=remarks, verdict="inconclusive").noting(remark, **numbers)

    def or_gaining_more(self, gains_more: bool) -> "Claim":
        """A lift that gains more than the paper says does not count against it. A baseline that
        does better would, so this is only for claims on the lift's gain."""
        return self.noting("gains_more")._replace(verdict="reproduced") if gains_more else self


def agrees(estimate: Estimate, paper: float, paper_error: float, slack: float) -> Verdict:
    """Differs if our interval misses the paper's. Reproduced if it meets it, and reaches no more
    than `slack` beyond it on either side."""
    low, high = paper - paper_error, paper + paper_error
    if estimate.high < low or estimate.low > high:
        return "differs"
    is_close = low - slack <= estimate.low and estimate.high <= high + slack
    return "reproduced" if is_close else "inconclusive"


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


def follows_the_law(misfit: Estimate, rivals_misfit: float) -> Verdict:
    """Of a fitted law, given its largest misfit to the data and to a rival curve with the same
    fall. Over a short range the rival fits too, and passing then shows nothing."""
    verdict = falls_below(misfit, MISFIT)
    return "inconclusive" if verdict == "reproduced" and not rivals_misfit > MISFIT else verdict


def all_of(*verdicts: Verdict) -> Verdict:
    """Of a claim with several parts."""
    return min(verdicts, key=_RANKS.__getitem__, default="inconclusive")


def over_fillings(*verdicts: Verdict) -> Verdict:
    """Of a claim with a gap that we fill in several ways. Only a unanimous verdict stands."""
    return verdicts[0] if len(set(verdicts)) == 1 else "inconclusive"


def over_readings(*verdicts: Verdict) -> Verdict:
    """Of a claim that the authors' text and code make in several ways. The best verdict stands."""
    return max(verdicts, key=_RANKS.__getitem__, default="inconclusive")


def on_the_best_reading(id: str, *tests: Claim) -> Claim:
    """A claim of the paper, from a test under each reading. It shows the first that does best."""
    return max(tests, key=lambda test: _RANKS[test.verdict])._replace(id=id, kind="paper")


def as_verdicts(judged: Iterable[Claim]) -> dict[str, Any]:
    """The content of a file of verdicts."""
    claims = list(judged)
    rows = [
        (c.id, *map(float, c.estimate), c.verdict, c.kind, c.reading, " ".join(c.remarks))
        for c in claims
    ]
    columns = ["id", "measured", "low", "high", "verdict", "kind", "reading", "remarks"]
    numbers = {c.id: {name: _storable(n) for name, n in c.numbers.items()} for c in claims}
    if len(numbers) < len(claims):
        raise ValueError("two claims have the same id")
    return {"claims": pd.DataFrame(rows, columns=columns), "numbers": numbers}


def _storable(numbers: Any) -> Any:
    """As it comes back from a file: a plain value, or an array of several."""
    array = np.asarray(numbers)
    return array if array.ndim else array.item()
