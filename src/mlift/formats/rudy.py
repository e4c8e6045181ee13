"""rudy (Gset, Biq Mac) and Biq Mac's QUBO format: `n m`, then m lines `i j weight`, from 1."""

from mlift.formats import edges, numbers
from mlift.formats.text import Text
from mlift.problems.terms import Terms


def read_rudy(text: Text, kind: str) -> Terms:
    header = numbers.numeric_header(text, "vertices edges", range(2, 4))
    size, count = edges.sizes(text, header, 0, 1)
    table = numbers.read_table(text, header.line, "i j weight", last_is_optional=True)
    return edges.counted_edges(text, table, 1, size, count)


def read_biqmac(text: Text, kind: str) -> Terms:
    formula = "x'Qx, in which each off-diagonal entry counts twice,"
    return edges.mirrored(read_rudy(text, kind), formula)
