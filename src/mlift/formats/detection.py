"""Telling a file's format from its content, its name and the kind of problem asked for."""

import itertools
import re
from pathlib import PurePath

from mlift.formats import coo, dimacs, matrix_market, numbers, uai
from mlift.formats.matrix import column_names
from mlift.formats.sheets import Sheet
from mlift.formats.text import Text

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
    return "coo" if coo.declared_kind(text) else None


def _by_layout(text: Text, kind: str, spreadsheet: bool) -> dict[str, str]:
    """The formats that fit, each with what choosing it would mean."""
    sheet = Sheet(text)
    if not sheet.sample:
        return {"edges": ""}
    names, rows_are_named = column_names(sheet)
    widest = max(len(row.cells) for row in sheet.sample)
    if rows_are_named and names and (len(sheet.sample) <= len(names) + 1 or widest > 3):
        return {"matrix": ""}
    rows = [row.cells for row in itertools.islice(numbers.rows(text), 200)]
    rows = [cells for cells in rows if all(map(numbers.looks_numeric, cells))]
    if len(rows) < (len(sheet.sample) - 2) or not rows or (names and spreadsheet):
        numeric_body = all(numbers.looks_numeric(c) for row in sheet.sample[1:2] for c in row.cells)
        return {
            "matrix"
            if widest > 3 and numeric_body and len(sheet.sample) <= widest + 1
            else "edges": ""
        }

    first, widths = rows[0], {len(cells) for cells in rows[1:]}
    counted = "biqmac" if kind == "qubo" else "rudy"
    count = sum(1 for _, line in text.lines() if line.strip()) if len(rows) > 150 else len(rows)
    has_header = _could_be_header(first, rows[1:], count)
    if len(first) > 3:
        return {"matrix": ""}
    if len(first) == 2 and max(widths, default=0) > 2 and (len(widths) > 1 or widths != {3}):
        mostly_triples = sum(len(cells) == 3 for cells in rows) > 0.7 * len(rows)
        return {counted if mostly_triples or not has_header else "metis": ""}
    if len(first) == 2 and widths == {3}:
        if first[0] == str(count - 1) and 2 * float(first[1]) == 3 * (count - 1):
            return {counted: "a list of weighted edges", "metis": "a list of neighbours"}
        return {counted: ""}
    if has_header and len(first) == 3 and not spreadsheet:
        return {counted: ""}

    candidates = {"edges": "a list of edges"}
    if kind == "ising" and len(first) == 3:
        candidates = {"edges": "H = -sum J s s", "coo": "E = +sum w s s", "chook": "the same"}
    if has_header and not spreadsheet:
        if len(rows) == 1 and float(first[1]) == 0:
            return {counted: ""}
        candidates[counted] = "a first line 'vertices edges'"
    if count == len(first) and widths <= {count}:
        candidates["matrix"] = "a square matrix"
    return candidates


def _could_be_header(first: list[str], rows: list[list[str]], count: int) -> bool:
    """Whether the first row can be `vertices edges`, for a file that may also be cut short."""
    if not all(re.fullmatch("[0-9]{1,18}", cell) for cell in first):
        return False
    vertices = [float(cell) for cells in rows for cell in cells[:2] if re.fullmatch("[0-9]+", cell)]
    in_range = all(1 <= vertex <= int(first[0]) for vertex in vertices)
    return len(first) > 1 and in_range and 2 * int(first[1]) + 3 >= count and int(first[0]) > 0
