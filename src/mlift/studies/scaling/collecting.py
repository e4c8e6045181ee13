"""From the runs of the study `scaling` to its measurements. Each part needs only its own runs."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from mlift.studies.collecting import stacked
from mlift.studies.mis import collecting as mis
from mlift.studies.ott import collecting as ott
from mlift.studies.scaling.columns import Residuals, Sets, Spins


def _sets(runs: Sequence[str], tuned: Sequence[str]) -> Sets:
    """The files of a size are in a folder of its own, such as sets5000."""

    def size_of(path: str) -> int:
        return int(Path(path).parent.name.removeprefix("sets"))

    by_size: dict[int, Any] = {
        size: mis.collect(*([p for p in paths if size_of(p) == size] for paths in (runs, tuned)))
        for size in sorted(set(map(size_of, runs)))
    }

    def joined(name: str) -> pd.DataFrame:
        tables = [own[name].assign(size=size) for size, own in by_size.items()]
        return pd.concat(tables, ignore_index=True)

    bits = [own["sets"] for own in by_size.values()]
    return {
        "runs": joined("runs"),
        "sets": np.vstack(
            [np.pad(one, [(0, 0), (0, bits[-1].shape[1] - one.shape[1])]) for one in bits]
        ),
        "choices": joined("choices"),
        "trials": joined("trials"),
    }


def _spins(runs: Sequence[str], scans: Sequence[str], ground_states: str) -> Spins:
    found = ott.collect(runs, scans, [], ground_states)
    return {
        "runs": found["runs"],
        "choices": found["choices"],
        "trials": found["trials"],
        "ground_states": found["ground_states"],
    }


def _residuals(runs: Sequence[str]) -> Residuals:
    point = ["size", "layers", "work"]
    return {
        "runs": stacked(runs, [*point, "instance"]),
        "choices": stacked(runs, point, "choices"),
        "trials": stacked(runs, point, "trials"),
    }


COLLECT: dict[str, Callable[..., Any]] = {
    "scaling/sets": _sets,
    "scaling/spins": _spins,
    "scaling/residuals": _residuals,
}
