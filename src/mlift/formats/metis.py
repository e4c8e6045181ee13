"""METIS: `n m`, then a line of neighbours for each vertex, from 1. An empty line has none.

A third number says that edges (1), vertices (10) or both (11) have weights.
"""

import itertools
import re
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from mlift.formats import edges, numbers
from mlift.formats.text import Text
from mlift.problems.notes import Notes
from mlift.problems.terms import Terms

_FILLED = re.compile(r"\n[ \t]*\d")


def read_metis(text: Text, kind: str) -> Terms:
    header = numbers.numeric_header(text, "vertices edges", range(2, 5))
    size, count = edges.sizes(text, header, 0, 1)
    code = numbers.parse_number(text, header.line, header.cells[2]) if len(header.cells) > 2 else 0
    several = len(header.cells) > 3 and header.cells[3] not in ("0", "1")
    if code not in (0, 1, 10, 11) or several:
        cause = "only format codes 0, 1, 10 and 11 are read, with at most one weight for a vertex"
        raise text.error(header.line, cause)
    # This is quick, and spares a long list of edges a whole reading.
    if surplus := next(
        itertools.islice(_FILLED.finditer(text.content), size + header.line, None), None
    ):
        line = text.content.count("\n", 0, surplus.end()) + 1
        raise text.error(line, f"more lines than the {size} vertices promised")
    values, lines = numbers.read_stream(text, header.line)
    places, vertex_weights = _vertex_of_each(text, header.line, lines, size), None
    if (places >= size).any():
        raise text.error(lines[places >= size][0], f"more lines than the {size} vertices promised")
    if code >= 10:
        first = np.diff(lines, prepend=0) != 0
        if first.sum() < size:
            raise text.cut_short(f"it lacks some of its {size} vertices")
        vertex_weights = values[first]
        edges.check_total(text, vertex_weights, lines[first])
        values, lines, places = values[~first], lines[~first], places[~first]
    weights = np.ones(len(values))
    if code % 10:
        if (odd := np.flatnonzero(np.bincount(lines) % 2)).size:
            raise text.error(odd[0], "expected a weight after each neighbour")
        values, weights, lines, places = values[::2], values[1::2], lines[::2], places[::2]

    pairs = np.column_stack([places, edges.indices(text, values, lines, 1, size, "vertex")])
    terms = Terms(range(1, size + 1), pairs, weights, vertex_weights=vertex_weights)
    # Each edge is listed at both of its ends, which needs no note.
    terms = edges.distinct(replace(text, notes=Notes()), terms, lines, kind)
    if len(lines) < 2 * count and len(lines) < 2 * len(terms.pairs):
        raise text.cut_short("some edges are listed at one end only")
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
