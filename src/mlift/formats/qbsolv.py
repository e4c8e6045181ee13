"""qbsolv: `p qubo 0 max_nodes nodes couplers`, then lines `i j weight`, from 0."""

from mlift.formats import edges, numbers, p_lines
from mlift.formats.text import Text
from mlift.problems.graph import MAX_VERTICES
from mlift.problems.terms import Terms


def read_qbsolv(text: Text, kind: str) -> Terms:
    text, header = p_lines.opened(text, ["qubo"], "p qubo 0 max_nodes nodes couplers", range(6, 7))
    size, couplers = edges.sizes(text, header, 3, 5)
    nodes = numbers.parse_count(text, header.line, header.cells[4], "nodes", MAX_VERTICES)
    table = numbers.read_table(text, header.line, "i j weight")
    return edges.counted_edges(text, table, 0, size, nodes + couplers, kind)
