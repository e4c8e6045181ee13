"""The rudy format of Gset and Biq Mac: `n m`, then m lines `i j weight`, with vertices from 1."""

from mlift.formats import edges, numbers
from mlift.formats.text import Text
from mlift.problems.graph import MAX_EDGES, MAX_VERTICES
from mlift.problems.quadratic import MaxCut


def read_rudy(text: Text) -> MaxCut:
    numeric = (row for row in numbers.rows(text) if numbers.looks_numeric(row.cells[0]))
    header = next(numeric, None)
    if header is None:
        raise text.error(text.last_line, "the file ends before its header, 'vertices edges'")
    if len(header.cells) not in (2, 3):
        raise text.error(header.line, "expected the header 'vertices edges'")
    size = numbers.parse_count(text, header.line, header.cells[0], "vertices", MAX_VERTICES)
    count = numbers.parse_count(text, header.line, header.cells[1], "edges", MAX_EDGES)

    table = numbers.read_table(text, header.line, "i j weight")
    pairs, weights = edges.vertex_pairs(text, table, 1, size), table.values[:, 2]
    distinct = edges.distinct_edges(text, pairs, weights, table.lines)
    edges.check_edge_count(text, count, table.lines, len(distinct))
    return MaxCut(range(1, size + 1), pairs[distinct], weights[distinct])
