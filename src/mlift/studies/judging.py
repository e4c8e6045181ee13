"""What the studies' claims share in reading a table of fits."""

from typing import Any

import pandas as pd

from mlift.analysis.intervals import Estimate
from mlift.studies.rows import AnyRow, interval_in


def estimate_in(row: AnyRow, name: str) -> Estimate:
    """Apart from `rows`, so that no simulation imports the analysis and expires with it."""
    return Estimate(*interval_in(row, name))


def rows_with(table: pd.DataFrame, **wanted: Any) -> list[Any]:
    return [row for row in table.to_dict("records") if wanted.items() <= row.items()]
