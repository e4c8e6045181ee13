"""DIMACS graphs, `p edge n m` and lines `e i j`, and PACE's, `p WORD n m` and lines `i j`.

Both count from 1. A DIMACS line `n i w` gives a vertex a weight.
"""

import re

import numpy as np
from numpy.typing import NDArray

from mlift.formats import edges, numbers, p_lines
from mlift.formats.text import Text
from mlift.problems.notes import counted
from mlift.problems.terms import Terms

_VERTEX_LINE = re.compile(r'^[ \t"]*n[ \t,;"].*', re.IGNORECASE | re.MULTILINE)


def read_dimacs(text: Text, kind: str) -> Terms:
    text, header = p_lines.opened(text, p_lines.GRAPH_WORDS, "p edge vertices edges", range(4, 6))
    size, count = edges.sizes(text, header, 2, 3)
    text, weights = _vertex_weights(text, size)
    table = numbers.read_table(text, header.line, "i j weight", last_is_optional=True, tag="e")
    return edges.counted_edges(text, table, 1, size, count, kind)._replace(vertex_weights=weights)


def read_pace(text: Text, kind: str) -> Terms:
    text, header = p_lines.opened(text, None, "p problem vertices edges", range(4, 5))
    size, count = edges.sizes(text, header, 2, 3)
    return edges.counted_edges(
        text, numbers.read_table(text, header.line, "i j"), 1, size, count, kind
    )


def _vertex_weights(text: Text, size: int) -> tuple[Text, NDArray | None]:
    """The text without its lines `n i w`, and their weights if there are any."""
    rest = p_lines.without(text, _VERTEX_LINE, "n")
    if rest is text:
        return text, None
    alone = "".join(line + "\n" if _VERTEX_LINE.match(line) else "\n" for _, line in text.lines())
    values, lines = numbers.read_table(text.with_content(alone), 0, "i weight", tag="n")
    vertices, weights = edges.indices(text, values[:, 0], lines, 1, size, "vertex"), np.ones(size)
    weights[vertices] = values[:, 1]
    if (clashes := np.flatnonzero(weights[vertices] != values[:, 1])).size:
        raise text.error(lines[clashes[0]], f"vertex {vertices[clashes[0]] + 1} has two weights")
    edges.check_total(text, values[:, 1], lines)
    if missing := size - len(set(vertices.tolist())):
        text.note(f"gave weight 1 to {counted(missing, 'vertex', 'vertices')} without an 'n' line")
    return rest, weights
