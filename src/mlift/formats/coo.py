"""dimod's COO and chook: lines `i j weight`, from 0, for the energy +Σ weight·s·s.

chook also writes terms of any order, as lines `i j k … weight`.
"""

import re
from collections.abc import Iterator

import numpy as np

from mlift.errors import InputError
from mlift.formats import edges, models, numbers, offsets
from mlift.formats.text import Text
from mlift.problems.notes import counted
from mlift.problems.terms import HigherTerms, Terms

_KINDS = {"spin": "ising", "binary": "qubo"}


def declared_kind(text: Text) -> str | None:
    """The kind of problem that a `# vartype=...` comment names."""
    found = re.search(r"#\W{0,9}vartype\W{1,9}(spin|binary)", text.content[:10_000], re.I | re.A)
    return _KINDS[found[1].lower()] if found else None


def read_coo(text: Text, kind: str) -> Terms:
    if (declared := declared_kind(text)) not in (None, kind):
        raise text.error(None, f"its vartype makes it a problem of kind {declared}, not {kind}")
    table = numbers.read_table(text, 0, "i j bias")
    terms = edges.added(text, edges.terms_by_id(text, table), table.lines)._replace(energy_sign=1)
    return terms._replace(constant=offsets.stated_offset(text))


def read_chook(text: Text, kind: str) -> Terms | HigherTerms:
    try:
        table = numbers.read_table(text, 0, "i j weight")
    except InputError:
        # Among pairs alone, a short line is more likely damaged than a field.
        if all(len(row.cells) <= 3 for row in _numeric_rows(text)):
            raise
        return _read_any_order(text, kind)
    return edges.distinct(text, edges.terms_by_id(text, table), table.lines, kind)._replace(
        energy_sign=1
    )


def _numeric_rows(text: Text) -> Iterator[numbers.Row]:
    return (row for row in numbers.rows(text) if numbers.looks_numeric(row.cells[0]))


def _read_any_order(text: Text, kind: str) -> HigherTerms:
    first = next(_numeric_rows(text))
    numbers.note_titles_above(text, first.line)
    cells = numbers.read_stream(text, first.line - 1)
    lines, lengths = np.unique(cells.lines, return_counts=True)
    if (lengths == 1).any():
        raise text.error(lines[lengths.argmin()], "expected 'i j ... weight', found one number")
    is_weight = np.diff(cells.lines, append=-1) != 0
    weights = cells.values[is_weight]
    edges.check_total(text, weights, lines)
    ids = edges.indices(text, cells.values[~is_weight], cells.lines[~is_weight], 0, 2**53, "spin")
    labels, members = np.unique(ids, return_inverse=True)
    terms = [term.tolist() for term in np.split(members, np.cumsum(lengths - 1)[:-1])]
    text.note(f"read terms of up to {lengths.max() - 1} spins, with the weight last in each line")
    if repeats := len(terms) - len({tuple(sorted(term)) for term in terms}):
        text.note(f"added up {counted(repeats, 'repeat')} of a term")
    return HigherTerms(labels.tolist(), models.loops_as_fields(terms, kind, text.notes), weights)
