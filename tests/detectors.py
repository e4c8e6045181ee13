"""Testing a rule as one tests a detector: on many sets of measurements whose truth is known.

They are made from the published ones, and so have our sizes and our noise. The means are moved to
make a claim true or false, and the instances are then drawn again with replacement.
"""

from collections import Counter, defaultdict
from functools import cache
from unittest import mock

import numpy as np
import pandas as pd

import mlift
from mlift.pipeline.published import PUBLISHED

ERRORS = 0.1  # of the trials. An interval allows 5%, and there are few trials


@cache
def published(part):
    return mlift.load(PUBLISHED / "measurements" / f"{part}.h5")


def redrawn(table, rng):
    rows = table.groupby("instance").indices
    picks = rng.choice(list(rows), len(rows))
    numbers = np.repeat(np.arange(len(picks)), [len(rows[one]) for one in picks])
    return table.iloc[np.concatenate([rows[one] for one in picks])].assign(instance=numbers)


def moved(table, column, by, means):
    """With the mean of a column at `means` in each group."""
    return table.assign(
        **{column: table[column] - table.groupby(by)[column].transform("mean") + means}
    )


def shares(judge, trials=20):
    """By claim, the share of each verdict. `judge` gets a generator, and gives claims."""
    counts = defaultdict(Counter)
    with mock.patch("mlift.analysis.intervals.RESAMPLES", 400):
        for trial in range(trials):
            for claim in judge(np.random.default_rng(trial)):
                counts[claim.id][claim.verdict] += 1 / trials
    columns = ["reproduced", "inconclusive", "differs"]
    return pd.DataFrame.from_dict(counts, "index").reindex(columns=columns).fillna(0).round(2)


def assert_detects(if_true, if_false, ids=None):
    """A false claim is not reproduced, a true one does not differ, and the two are told apart."""
    both = pd.concat({"true": if_true, "false": if_false}, axis=1).loc[ids or if_true.index]
    print(both.to_string())
    assert (both["true", "differs"] <= ERRORS).all()
    assert (both["false", "reproduced"] <= ERRORS).all()
    assert (np.maximum(both["true", "reproduced"], both["false", "differs"]) >= 0.3).all()
