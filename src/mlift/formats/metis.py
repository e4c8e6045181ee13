"""METIS: `n m`, then a line of neighbours for each vertex, from 1. An empty line has none."""

import numpy as np
from numpy.typing import NDArray

from mlift.formats import edges, numbers
from mlift.formats.text import Text
from mlift.problems.terms import Terms


def read_metis(text: Text, kind: str) -> Terms:
    header = numbers.numeric_header(text, "vertices edges", range(2, 5))
    size, count = edges.sizes(text, header, 0, 1)
    code = numbers.parse_number(text, header.line, header.cells[2]) if len(header.cells) > 2 else 0
    if code not in (0, 1):
        raise text.error(
            header.line, f"format code {code:g} is not supported: only edges have weights"
        )
    values, lines = numbers.read_stream(text, header.line)
    weights = np.ones(len(values))
    if code == 1:
        if (odd := np.flatnonzero(np.bincount(lines) % 2)).size:
            raise text.error(odd[0], "expected a weight after each neighbour")
        values, weights, lines = values[::2], values[1::2], lines[::2]

    vertices = _vertex_of_each(text, header.line, lines, size)
    if (vertices >= size).any():
        raise text.error(
            lines[vertices >= size][0], f"more lines than the {size} vertices promised"
        )
    pairs = np.column_stack([vertices, edges.indices(text, values, lines, 1, size, "vertex")])
    terms = edges.distinct(text, Terms(range(1, size + 1), pairs, weights), lines)
    if len(lines) < 2 * count and len(lines) < 2 * len(terms.pairs):
        raise text.error(
            text.last_line, "the file is cut short: some edges are listed at one end only"
        )
    keys = pairs[:, 0] * size + pairs[:, 1]
    if (lonely := np.flatnonzero(~np.isin(pairs[:, 1] * size + pairs[:, 0], keys))).size:
        vertex, other = pairs[lonely[0]] + 1
        cause = (
            f"vertex {vertex} lists {other}, but not the reverse (an empty line is a vertex too)"
        )
        raise text.error(lines[lonely[0]], cause)
    edges.check_count(text, count, lines, "edges", len(terms.pairs))
    return terms


def _vertex_of_each(text: Text, header: int, lines: NDArray, size: int) -> NDArray[np.int64]:
    comments = [number for number, line in text.lines(header) if numbers.is_comment(line)]
    vertices = lines - header - 1 - np.searchsorted(comments, lines)
    # If every vertex has a line with neighbours, the empty lines cannot be vertices.
    ranks = np.cumsum(np.diff(lines, prepend=header) != 0) - 1
    return ranks if len(ranks) and ranks[-1] == size - 1 else vertices
