"""Rows that have the shape of an edge, but may be a title or a remark. They are refused."""

import re

import numpy as np
from numpy.typing import NDArray

from mlift.formats import numbers
from mlift.formats.sheets import Sheet
from mlift.formats.text import DoubtfulRowError

_IF_AN_EDGE = "If it is an edge, save the file as CSV under the titles source,target"
_WORD = re.compile(r"[^\W\d]{2}\D*|[#%/].*")


def refuse_remarks(sheet: Sheet, names: list[str], ends: NDArray, lines: NDArray) -> None:
    """`ends` has a row of two places in `names` for each edge."""
    if len(ends) < 2:
        return
    counts = np.bincount(ends.ravel())
    suspects = _words_among_numbers(names, ends, counts)
    marked = [place for place, name in enumerate(names) if name.startswith(("#", "%", "//"))]
    if marked and sheet.delimiter == " ":
        suspects |= np.isin(ends[:, 0], marked) & (counts[ends[:, 0]] == 1) & (len(marked) < 4)
    if lines[0] == sheet.sample[0].line:
        suspects[0] |= _stands_apart(sheet, names, ends, counts)
    if suspects.any():
        row = suspects.argmax()
        what = "column titles, a title" if row == 0 else "a remark"
        cause = f"this row could be {what} or an edge. If it is no edge, put # before it"
        raise sheet.text.error(lines[row], f"{cause}. {_IF_AN_EDGE}", DoubtfulRowError)


def _words_among_numbers(names: list[str], ends: NDArray, counts: NDArray) -> NDArray[np.bool_]:
    """In a file of numbered vertices, the rows that start with a word that no other row needs."""
    is_named = ~np.fromiter(map(str.isdecimal, names), bool, len(names))
    named, suspects = is_named[ends], np.zeros(len(ends), bool)
    rows = np.flatnonzero(named.any(axis=1))
    if len(rows) > max(3, len(ends) / 2) or len(rows) == len(ends):
        return suspects
    joins_a_number = np.isin(ends[rows], ends[named & ~named[:, ::-1]])
    for row, joined in zip(rows, joins_a_number, strict=True):
        first, second = ends[row]
        is_alone = is_named[first] and counts[first] == 1
        is_word = bool(_WORD.fullmatch(names[first]))
        is_apart = named[row].all() and not joined.any()
        ends_in_a_word = row == 0 and is_named[second] and counts[second] == 1
        suspects[row] = is_apart or ends_in_a_word or (is_alone and (is_word or row == 0))
    return suspects


def _stands_apart(sheet: Sheet, names: list[str], ends: NDArray, counts: NDArray) -> bool:
    """Whether the first row has two names that never come up again, and are unlike the others.
    Between commas, a title seldom ends in a number."""
    cells = sheet.sample[0].cells
    if counts[ends[0]].max() > 1 or all(map(numbers.looks_numeric, cells[:2])):
        return False
    if len(cells) == 2 and counts.max() > 1:
        return True
    others = {_shape(name) for name in names[2:202]}
    return sheet.delimiter == " " and not {_shape(cell) for cell in cells[:2]} <= others - {""}


def _shape(name: str) -> str:
    """What names such as v1 and v2, or a and b, have in common. Words have no shape."""
    return "a" if len(name) == 1 else re.sub(r"\d+", "0", name) * any(map(str.isdigit, name))


def refuse_other_columns(sheet: Sheet, kind: str) -> None:
    """With no titles, two columns may also be a tag and a vertex, or a key and a weight."""
    rows = [row.cells for row in sheet.sample]
    if len(rows) < 2 or {len(cells) for cells in rows} not in ({2}, {3}):
        return
    firsts, seconds = ([cells[column] for cells in rows] for column in (0, 1))
    if any(map(numbers.looks_numeric, firsts)) or not all(map(numbers.looks_numeric, seconds)):
        return
    if len(rows[0]) == 3 and {*firsts} == {"e"}:
        raise sheet.text.error(None, "its rows start with e: for DIMACS, add the line 'p edge n m'")
    are_weights = kind in ("ising", "qubo") or not all(map(str.isdecimal, seconds))
    if len(rows[0]) == 2 and len({*firsts}) == len(firsts) and are_weights:
        cause = "its second column could be weights or vertices. A term needs a row 'i j weight'"
        raise sheet.text.error(sheet.sample[0].line, f"{cause}. {_IF_AN_EDGE}")
