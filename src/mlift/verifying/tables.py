"""Holding CSV tables against the HDF5 files from which they are written."""

import io
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from mlift.artifacts.tables import as_csv
from mlift.studies.registry import OF_THE_PAPER
from mlift.studies.study import Study
from mlift.studies.wording import COLUMNS
from mlift.verifying import digests

_OF_A_VERDICT = [name for name in COLUMNS if name not in ("statement", "paper")]  # no wording


class Source(NamedTuple):
    file: str
    table: str


def sources_of(study: Study) -> dict[str, Source]:
    """By the name of each CSV file that has data of this study."""
    verdicts = Source(f"verdicts/{study.name}.h5", "claims")
    sources = {name: Source(f"fits/{part}.h5", name) for name, part in study.figures.items()}
    sources |= {name: Source(f"{one.file}.h5", one.name) for name, one in study.tables.items()}
    sources |= {name: Source(f"fits/{part}.h5", name) for name, part in study.typeset.items()}
    sources[f"claims_{study.name}"] = verdicts
    if study.name in OF_THE_PAPER:
        sources["claims"] = verdicts
    return {f"{name}.csv": source for name, source in sources.items()}


def differing_columns(path: Path, results: Path, source: Source) -> list[str]:
    """Real numbers have the tolerance of fits. In claims.csv, only this study's rows count."""
    stored = digests.load(results, source.file, only=[source.table])[source.table]
    expected = _parsed(as_csv(stored).encode())
    try:
        found = _parsed(path.read_bytes())
    except (OSError, ValueError):
        return [digests.UNREADABLE]
    if source.table == "claims" and "id" in found:
        expected, ours = expected[_OF_A_VERDICT], _first_words(expected["id"])
        if path.name == "claims.csv":
            found = found[_first_words(found["id"]).isin(ours)]
        found = found.filter(_OF_A_VERDICT)
    if len(found) != len(expected):
        return [f"it has {len(found)} rows in place of {len(expected)}"]
    both = [name for name in expected if name in found]
    names = dict.fromkeys([*expected, *found])
    return [name for name in names if not (name in both and _equal(expected[name], found[name]))]


def _parsed(text: bytes) -> pd.DataFrame:
    return pd.read_csv(io.BytesIO(text), dtype=str, keep_default_na=False)


def _first_words(ids: pd.Series) -> pd.Series:
    return ids.str.partition(".")[0] if len(ids) else ids


def _equal(first: pd.Series, second: pd.Series) -> bool:
    same = first.to_numpy() == second.to_numpy()
    a, b = (pd.to_numeric(one[~same], errors="coerce").to_numpy(float) for one in (first, second))
    return np.allclose(a, b, digests.RELATIVE_TOLERANCE, digests.ABSOLUTE_TOLERANCE)
