"""The sentences of claims. They are made from the stored numbers whenever they are shown."""

from collections.abc import Callable, Mapping
from fnmatch import fnmatchcase
from types import SimpleNamespace
from typing import Any, NamedTuple

import pandas as pd

from mlift.artifacts import store
from mlift.studies.columns import Verdict
from mlift.studies.parts import module_of

# Those of claims.csv.
COLUMNS = ["id", "statement", "paper", "measured", "low", "high", "verdict", "kind", "reading"]
_EVERY_STUDYS_REMARKS = {
    "gains_more": "Our lift gains more than the paper's, which does not count against the claim."
}


class Words(NamedTuple):
    says: str  # the claim, as a sentence
    measures: str  # what the estimate is. It follows "Measured:"
    paper: str = "not in the paper"  # the paper's value of it


class Wording(NamedTuple):
    """Each function gets a claim's numbers, as attributes."""

    claims: Mapping[str, Callable[[Any], Words]]  # by id. The first pattern that fits is taken
    remarks: Mapping[str, str | Callable[[Any], str]] = {}

    def of(self, claim: Verdict, numbers: Mapping[str, Any]) -> Words:
        """The claim's words, with its remarks after what it measures."""
        fitting = (write for ids, write in self.claims.items() if fnmatchcase(claim["id"], ids))
        if not (write := next(fitting, None)):
            raise LookupError(f"the study's wording.py has no words for the claim {claim['id']}")
        quoted, known = SimpleNamespace(**numbers), {**_EVERY_STUDYS_REMARKS, **self.remarks}
        remarks = (known[name] for name in claim["remarks"].split())
        words, added = write(quoted), (r if isinstance(r, str) else r(quoted) for r in remarks)
        return words._replace(measures=" ".join([words.measures, *added]))


def worded(study: str, verdicts: Mapping[str, Any]) -> pd.DataFrame:
    """The table of claims, with the fields of `Words`, and a `statement` that joins them."""
    wording: Wording = module_of(study, "wording").WORDING
    claims = verdicts["claims"]
    words = [wording.of(one, verdicts["numbers"][one["id"]]) for one in claims.to_dict("records")]
    statements = [f"{one.says} Measured: {one.measures}" for one in words]
    return claims.join(pd.DataFrame(words, columns=Words._fields)).assign(statement=statements)


def load_claims(path: store.FilePath) -> pd.DataFrame:
    """The worded claims of a file of verdicts."""
    verdicts = store.load(path, "verdicts")
    return worded(verdicts["parameters"]["study"], verdicts)
