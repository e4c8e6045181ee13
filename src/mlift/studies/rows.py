"""Rows of the studies' tables: a point of a plan, a cell of a grid, a lift or a result."""

import itertools
from collections.abc import Iterable, Mapping
from typing import Any

Row = dict[str, Any]


def pick(row: Row, keys: Iterable[str]) -> Row:
    return {key: row[key] for key in keys}


def combinations(fixed: Row, grid: Mapping[str, Iterable[Any]]) -> list[Row]:
    """`fixed`, with every choice of one value for each key of the grid."""
    choices = itertools.product(*grid.values())
    return [fixed | dict(zip(grid, values, strict=True)) for values in choices]


def named_interval(name: str, estimate: Iterable[float]) -> Row:
    """An estimate as the three columns name, name_low and name_high."""
    return dict(zip([name, f"{name}_low", f"{name}_high"], estimate, strict=True))


def interval_in(row: Any, name: str) -> tuple[float, float, float]:
    """The inverse of `named_interval`."""
    return row[name], row[f"{name}_low"], row[f"{name}_high"]
