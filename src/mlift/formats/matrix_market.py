"""Matrix Market, as coordinates or as an array. SciPy's reader cannot name the line at fault."""

import re

import numpy as np

from mlift.formats import edges, numbers
from mlift.formats.matrix import matrix_terms
from mlift.formats.text import Text
from mlift.problems.terms import UNWEIGHTED_KINDS, Terms

BANNER = "%matrixmarket"
_SUPPORTED = [
    ("coordinate", "array"),
    ("real", "double", "integer", "unsigned-integer", "pattern"),
    ("general", "symmetric", "skew-symmetric"),
]


def _banner(text: Text, kind: str) -> list[str]:
    """The layout, the type of the entries and the symmetry."""
    if BANNER not in text.content[:10_000].lower():
        if kind == "qubo":
            raise text.error(1, "without its banner, the matrix could be general or symmetric")
        text.note("the Matrix Market banner is missing: read a list of entries")
        return ["coordinate", "", "general"]
    number, banner = next((n, line) for n, line in text.lines() if BANNER in line.lower())
    words = numbers.split_cells(banner.lower())[2:5]
    if len(words) != 3 or any(w not in known for w, known in zip(words, _SUPPORTED, strict=True)):
        expected = " ".join("|".join(known) for known in _SUPPORTED)
        raise text.error(number, f"expected the banner '%%MatrixMarket matrix {expected}'")
    if words[2] == "skew-symmetric" and kind not in UNWEIGHTED_KINDS:
        raise text.error(number, "a skew-symmetric matrix gives each edge two opposite weights")
    return words


def read_matrix_market(text: Text, kind: str) -> Terms:
    layout, entries, symmetry = _banner(text, kind)
    dense, symmetric, skew = layout == "array", symmetry != "general", symmetry.startswith("skew")
    header = numbers.numeric_header(text, "rows columns" + " entries" * (not dense), [3 - dense])
    size, count = edges.sizes(text, header, 0, -1)
    if numbers.parse_number(text, header.line, header.cells[1]) != size:
        raise text.error(header.line, "the matrix must be square")

    if dense:
        # With one number on a line, a comma can only mark decimals.
        content = re.sub(r"(?<=\d),(?=\d)", ".", text.content)
        weights, lines = numbers.read_stream(text.with_content(content), header.line)
        triangle = size * (size + 1) // 2 - size * skew
        edges.check_count(text, triangle if symmetric else size**2, lines, "entries")
        places = np.triu_indices(size, skew) if symmetric else np.divmod(np.arange(size**2), size)
        terms = Terms(range(1, size + 1), np.column_stack(places), weights)
    else:
        columns = "i j" if entries == "pattern" else "i j value"
        table = numbers.read_table(text, header.line, columns, last_is_optional=not entries)
        terms, lines = edges.numbered_terms(text, table, 1, size), table.lines
        edges.check_count(text, count, lines, "entries")
    if symmetric and kind == "qubo":
        return edges.mirrored(edges.distinct(text, terms, lines, kind), "x'Qx")
    return matrix_terms(text, terms, lines, kind)
