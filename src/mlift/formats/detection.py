"""Telling a file's format from its content, its name and the kind of problem asked for."""

import itertools
import re
from pathlib import PurePath

from mlift.formats import coo, dimacs, edge_list, matrix_market, numbers, uai
from mlift.formats.matrix import column_names
from mlift.formats.sheets import Sheet
from mlift.formats.text import Text

_SAMPLED_ROWS = 200
_BY_P_LINE = {"cnf": "cnf", "wcnf": "wcnf", "qubo": "qbsolv"} | dict.fromkeys(
    dimacs.WORDS, "dimacs"
)
_BY_SUFFIX = {
    ".sparse": "biqmac",
    ".qubo": "qbsolv",
    ".graph": "metis",
    ".metis": "metis",
    **dict.fromkeys([".col", ".clq", ".mis", ".dimacs"], "dimacs"),
    **{f".{name}": name for name in ("coo", "chook", "cnf", "wcnf", "uai", "mtx", "rudy")},
}


def detect(text: Text, kind: str) -> str:
    if not text.content.strip():
        raise text.error(1, "the file is empty")
    suffix = PurePath(text.name.lower().removesuffix(".gz")).suffix
    if found := _by_keyword(text) or _BY_SUFFIX.get(suffix):
        return found
    if kind == "map":
        return "uai"
    if kind == "sat":
        if re.search(r"^h\s", text.content, re.MULTILINE | re.IGNORECASE):
            return "wcnf"
        raise text.error(None, "no 'p cnf' line: add it, or pass --format wcnf for a weighted file")
    candidates = _by_layout(text, kind, spreadsheet=suffix in (".csv", ".tsv"))
    if len(candidates) > 1:
        choices = ", or ".join(
            f"--format {name} for {meaning}" for name, meaning in candidates.items()
        )
        raise text.error(
            None, f"neither its content nor its name settles the format: pass {choices}"
        )
    return next(iter(candidates))


def _by_keyword(text: Text) -> str | None:
    if matrix_market.BANNER in text.content[:1000].lower():
        return "mtx"
    if (header := numbers.find_p_line(text)) and len(header.cells) >= 4:
        return _BY_P_LINE.get(header.cells[1].lower())
    opening = itertools.islice(numbers.rows(text), 3)
    if any(len(row.cells) == 1 and row.cells[0].lower() in uai.WORDS for row in opening):
        return "uai"
    if coo.declared_kind(text):
        return "coo"
    return "snap" if edge_list.promised_edges(text) else None


def _by_layout(text: Text, kind: str, spreadsheet: bool) -> dict[str, str]:
    """The formats that fit, each with what choosing it would mean."""
    sheet = Sheet(text)
    if sheet.sample and _is_matrix(sheet):
        return {"matrix": ""}
    opening = [row.cells for row in itertools.islice(numbers.rows(text), _SAMPLED_ROWS)]
    rows = [cells for cells in opening if all(map(numbers.looks_numeric, cells))]
    has_names = not rows or len(rows) < len(sheet.sample) - 2
    if has_names or (spreadsheet and column_names(sheet)[0]):
        return {"edges": ""}

    first, counted = rows[0], "biqmac" if kind == "qubo" else "rudy"
    count = len(rows) if len(opening) < _SAMPLED_ROWS else _filled_lines(text)
    has_header = _could_be_header(first, rows[1:], count)
    widths = {len(cells) for cells in rows[1:-1] or rows[1:]}  # the last row may be cut short
    if len(first) == 2 and widths == {3}:
        if has_header and 2 * int(first[1]) == 3 * int(first[0]) == 3 * (count - 1):
            return {counted: "a list of weighted edges", "metis": "lists of three neighbours"}
        return {counted: ""}
    if has_header and widths - {2, 3} and int(first[0]) >= count - 1:
        mostly_triples = sum(len(cells) == 3 for cells in rows) > 0.7 * len(rows)
        return {counted if mostly_triples else "metis": ""}
    if len(first) == 2 and 3 in widths:
        return {counted: ""}
    if has_header and not spreadsheet and (len(first) == 3 or count == 1):
        return {counted: ""}

    candidates = {"edges": "a list of edges"}
    if kind == "ising" and len(first) == 3:
        candidates = {"edges": "H = -sum J s s", "coo": "E = +sum w s s", "chook": "the same"}
    if has_header and not spreadsheet:
        candidates[counted] = "a first line 'vertices edges'"
    if count == len(first) and widths <= {count}:
        candidates["matrix"] = "a square matrix"
    return candidates


def _filled_lines(text: Text) -> int:
    return text.content.count("\n") - text.content.count("\n\n")


def _is_matrix(sheet: Sheet) -> bool:
    """Whether it is named on both sides, or too wide for a list of edges."""
    names, rows_are_named = column_names(sheet)
    if not sheet.sample[0].cells[0]:  # an empty corner
        return True
    body = [cell for row in sheet.sample[1:3] for cell in row.cells[rows_are_named:] if cell]
    width = len(sheet.sample[0].cells if names is None else names)
    fits = len(sheet.sample) <= width + 1 and all(map(numbers.looks_numeric, body))
    return fits and (
        rows_are_named or (width > 3 and max(len(r.cells) for r in sheet.sample[-2:]) > 3)
    )


def _could_be_header(first: list[str], rows: list[list[str]], count: int) -> bool:
    """Whether the first row can be `vertices edges`, for a file that may also be cut short."""
    if not all(re.fullmatch("[0-9]{1,18}", cell) for cell in first):
        return False
    vertices = [float(cell) for cells in rows for cell in cells[:2] if re.fullmatch("[0-9]+", cell)]
    in_range = all(1 <= vertex <= int(first[0]) for vertex in vertices)
    return len(first) > 1 and in_range and 2 * int(first[1]) + 3 >= count
