"""Matrix Market, as coordinates or as an array. SciPy's reader cannot name the line at fault."""

import re

import numpy as np

from mlift.formats import edges, numbers
from mlift.formats.matrix import matrix_terms
from mlift.formats.text import Text
from mlift.problems.terms import Terms

BANNER = "%%matrixmarket"
_SUPPORTED = [("coordinate", "array"), ("real", "integer", "pattern"), ("general", "symmetric")]


def read_matrix_market(text: Text, kind: str) -> Terms:
    banners = ((n, line) for n, line in text.lines() if BANNER in line.lower())
    number, banner = next(banners, (1, ""))
    words = numbers.split_cells(banner.lower())[2:5]
    if len(words) != 3 or any(w not in known for w, known in zip(words, _SUPPORTED, strict=True)):
        expected = " ".join("|".join(known) for known in _SUPPORTED)
        raise text.error(number, f"expected the banner '%%MatrixMarket matrix {expected}'")
    dense, symmetric = words[0] == "array", words[2] == "symmetric"
    header = numbers.numeric_header(text, "rows columns" + " entries" * (not dense), [3 - dense])
    size, count = edges.sizes(text, header, 0, -1)
    if numbers.parse_number(text, header.line, header.cells[1]) != size:
        raise text.error(header.line, "the matrix must be square")

    if dense:
        # With one number on a line, a comma can only mark decimals.
        content = re.sub(r"(?<=\d),(?=\d)", ".", text.content)
        weights, lines = numbers.read_stream(Text(text.name, content), header.line)
        edges.check_count(text, size * (size + 1) // 2 if symmetric else size**2, lines, "entries")
        places = np.triu_indices(size) if symmetric else np.divmod(np.arange(size**2), size)
        terms = Terms(range(1, size + 1), np.column_stack(places), weights)
    else:
        table = numbers.read_table(
            text, header.line, "i j" if words[1] == "pattern" else "i j value"
        )
        terms, lines = edges.numbered_terms(text, table, 1, size), table.lines
        edges.check_count(text, count, lines, "entries")
    if symmetric and kind == "qubo":
        return edges.mirrored(edges.distinct(text, terms, lines), "x'Qx")
    return matrix_terms(text, terms, lines, kind)
