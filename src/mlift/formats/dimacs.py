"""DIMACS graphs: `p edge n m` or `p col n m`, then lines `e i j`, from 1."""

from mlift.formats import edges, numbers
from mlift.formats.text import Text
from mlift.problems.terms import Terms

WORDS = ["edge", "edges", "col", "clq"]


def read_dimacs(text: Text, kind: str) -> Terms:
    header = numbers.p_header(text, WORDS, "p edge vertices edges", range(4, 6))
    size, count = edges.sizes(text, header, 2, 3)
    table = numbers.read_table(text, header.line, "i j weight", last_is_optional=True, tag="e")
    return edges.counted_edges(text, table, 1, size, count)
