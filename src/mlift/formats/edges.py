"""Checks that every list of edges needs, each naming the line at fault."""

import numpy as np
from numpy.typing import NDArray

from mlift.formats.numbers import Table
from mlift.formats.text import Text
from mlift.problems.graph import MAX_VERTICES
from mlift.problems.ising import MAX_TOTAL_WEIGHT


def vertex_pairs(text: Text, table: Table, first: int, count: int) -> NDArray[np.int64]:
    """The first two columns, which number `count` vertices from `first`, renumbered from 0."""
    ends = table.values[:, :2]
    wrong = (ends < first) | (ends >= first + count) | (ends != np.rint(ends))
    if wrong.any():
        row, column = np.argwhere(wrong)[0]
        raise text.error(
            table.lines[row],
            f"vertex {ends[row, column]:.15g} is not a whole number "
            f"from {first} to {first + count - 1}",
        )
    return ends.astype(np.int64) - first


def distinct_edges(
    text: Text, pairs: NDArray[np.int64], weights: NDArray[np.float64], lines: NDArray[np.int64]
) -> NDArray[np.int64]:
    """The row at which each edge first appears. It may repeat, but only with the same weight."""
    check_total_weight(text, weights, lines)
    keys = np.minimum(*pairs.T) * MAX_VERTICES + np.maximum(*pairs.T)
    _, firsts, edge_of_row = np.unique(keys, return_index=True, return_inverse=True)
    conflicts = np.flatnonzero(weights != weights[firsts][edge_of_row])
    if conflicts.size:
        row, earlier = conflicts[0], firsts[edge_of_row[conflicts[0]]]
        raise text.error(
            lines[row],
            f"this edge has weight {weights[row]:.15g}, "
            f"but line {lines[earlier]} gave it {weights[earlier]:.15g}",
        )
    return firsts


def check_total_weight(text: Text, weights: NDArray[np.float64], lines: NDArray[np.int64]) -> None:
    limit = MAX_TOTAL_WEIGHT / 10  # conversions between conventions may double a weight
    over = np.flatnonzero(np.cumsum(np.abs(weights) / limit) > 1)
    if over.size:
        raise text.error(lines[over[0]], f"the weights add up to more than the limit of {limit:g}")


def check_edge_count(text: Text, promised: int, lines: NDArray[np.int64], distinct: int) -> None:
    """A header may count an edge that is listed in both directions once or twice."""
    listed = len(lines)
    if listed < promised:
        raise text.error(
            text.last_line,
            f"the file is cut short: the header promises {promised} edges, but {listed} follow",
        )
    if promised not in (listed, distinct):
        raise text.error(
            lines[promised], f"the header promises {promised} edges, but {listed} follow"
        )
