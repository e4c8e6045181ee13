"""Square matrices as CSV or TSV, with or without the names of their rows and columns."""

import itertools
import unicodedata
from collections.abc import Hashable, Sequence

import numpy as np
from numpy.typing import NDArray

from mlift.formats import edges, numbers
from mlift.formats.sheets import Sheet
from mlift.formats.text import Text
from mlift.problems.terms import Terms


def column_names(sheet: Sheet) -> tuple[list[str] | None, bool]:
    """The names in the first row, if any, and whether each row starts with its name too."""
    first, *others = sheet.sample
    starts = [row.cells[0] for row in others]
    if not first.cells[0] or not numbers.looks_numeric(first.cells[0]):
        if others and starts[0] in first.cells and len(others[0].cells) > len(first.cells):
            return first.cells, True  # R writes no corner cell
        rows, columns = ({*map(_folded, names)} for names in (starts, first.cells[1:]))
        if not first.cells[0] or (others and rows <= columns):
            return first.cells[1:], True
        return first.cells, False
    return None, False


def has_numbered_columns(sheet: Sheet) -> bool:
    """Whether there is one row more than columns, and the first holds distinct integers."""
    line, cells = sheet.sample[0]
    if len(set(cells)) < len(cells) or not all(map(str.isdecimal, cells)):
        return False
    lines = (content for _, content in sheet.text.lines(line) if content.strip(" \t,;"))
    below = itertools.filterfalse(numbers.is_comment, lines)
    return len(list(itertools.islice(below, len(cells) + 1))) == len(cells)


def _is_prose(words: list[str]) -> bool:
    is_mixed = len({*map(numbers.looks_numeric, words)}) > 1
    return is_mixed or any(word.endswith((",", ":")) for word in words)


def _folded(name: str) -> str:
    return unicodedata.normalize("NFC", name).lower()


def read_matrix(text: Text, kind: str) -> Terms:
    labels, lines, values = read_entries(text)
    pairs = np.argwhere(values)
    return matrix_terms(text, Terms(labels, pairs, values[values != 0]), lines[pairs[:, 0]], kind)


def read_entries(text: Text) -> tuple[Sequence[Hashable], NDArray, NDArray[np.float64]]:
    """The names of the columns, the line of each row, and the matrix."""
    sheet = Sheet(text)
    if not sheet.sample:
        raise text.error(text.last_line, "the file holds no matrix")
    first = sheet.sample[0]
    sheet.note_titles(first.line)
    names, rows_are_named = column_names(sheet)
    numbered = names is None and has_numbered_columns(sheet)
    if numbered:
        names = first.cells
        text.note(f"took the numbers in line {first.line} as the names of the columns")
    elif rows_are_named and first.cells[0] and all(map(numbers.looks_numeric, names or [])):
        text.note(f"took line {first.line} and the first column as names, not as entries")
    if names and not rows_are_named and sheet.delimiter == " " and _is_prose(names):
        cause = "this row could be a title or the names of the columns. If a title, put # before it"
        raise text.error(first.line, cause)
    size = len(first.cells if names is None else names)
    places = {name: place for place, name in enumerate(names or [])}
    if names and (len(places) < size or "" in places):
        raise text.error(first.line, "each column needs a name of its own")
    text.check_names(places)
    folded = {_folded(name): place for name, place in places.items()}

    rows: dict[int, tuple[int, NDArray]] = {}
    for count, (line, cells) in enumerate(sheet.rows(first.line - (names is None), trim=False)):
        row = places.get(cells[0], folded.get(_folded(cells[0]), -1)) if rows_are_named else count
        if not 0 <= row < size or row in rows:
            raise text.error(line, f"this row matches none of the {size} columns, or repeats one")
        entries = cells[rows_are_named:]
        if len(entries) < size or any(entries[size:]):
            raise text.error(line, f"expected {size} entries, found {len(entries)}")
        rows[row] = line, _values(sheet, line, entries[:size])
    if len(rows) < size:
        cause = f"the file is cut short: {size} columns, but {len(rows)} rows"
        raise text.error(text.last_line, cause)

    lines, values = (np.array(part) for part in zip(*(rows[r] for r in range(size)), strict=True))
    return edges.as_labels(first.cells) if numbered else names or range(size), lines, values


def matrix_terms(text: Text, entries: Terms, lines: NDArray, kind: str) -> Terms:
    """A QUBO is xᵀQx. For other kinds, an edge is in one triangle, or the same in both."""
    if kind == "qubo":
        return edges.added(text, entries, lines)._replace(qubo_formula="x'Qx")
    present = entries.weights != 0
    entries = entries._replace(pairs=entries.pairs[present], weights=entries.weights[present])
    return edges.distinct(text, entries._replace(is_matrix=True), lines[present], kind)


def _values(sheet: Sheet, line: int, cells: list[str]) -> NDArray[np.float64]:
    """An empty cell is zero."""
    if (values := numbers.plain_numbers(cells)) is not None:
        return values
    return np.array([sheet.number(line, cell) if cell else 0.0 for cell in cells])
