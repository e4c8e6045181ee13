"""From the tuning and the runs of the independent-set study to its measurements."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from mlift.artifacts import store
from mlift.studies.collecting import stacked
from mlift.studies.mis.columns import Measured

_ROW = ["algorithm", "instance", "sweeps"]


def collect(runs: Sequence[str], tuned: Sequence[str]) -> Measured:
    jobs = [store.load(path, "runs") for path in runs]
    size = jobs[0]["parameters"]["size"]
    rows = pd.concat(
        [job["table"].assign(set=pd.Series(job["sets"], dtype=object)) for job in jobs]
    )
    rows = _pooled(rows.sort_values(_ROW, kind="stable", ignore_index=True), size)
    return {
        "runs": rows.drop(columns="set"),
        "sets": packed_sets(list(rows["set"]), size),
        "choices": stacked(tuned, ["algorithm"], "choices", "tuning"),
        "trials": stacked(tuned, ["algorithm"], "table", "tuning"),
    }


def packed_sets(sets: list[NDArray[np.int32]], size: int) -> NDArray[np.uint8]:
    """From lists of vertices to a row of bits for each set."""
    return np.array([np.packbits(np.bincount(one, minlength=size)) for one in sets])


def _pooled(table: pd.DataFrame, size: int) -> pd.DataFrame:
    """Join the rows of runs that were jobs of their own. Counting their members makes it exact."""
    if not table.duplicated(_ROW).any():
        return table
    members = (table["density"] * table["runs"] * size).round()
    groups = table.assign(members=members, largest=table["set"].map(len)).groupby(_ROW)
    sums = groups[["runs", "members"]].transform("sum")
    pooled = table.assign(runs=sums["runs"], density=sums["members"] / (sums["runs"] * size))
    return pooled.loc[groups["largest"].idxmax()].reset_index(drop=True)


COLLECT = {"mis": collect}
