"""Telling a file's format from a keyword in it, or from its name."""

import itertools
import re

from mlift.formats import (
    coo,
    edge_list,
    konect,
    markup,
    matrix_market,
    networkx_list,
    numbers,
    p_lines,
    rudy,
    saved_dict,
    uai,
)
from mlift.formats.text import Text

_BY_P_LINE = {"cnf": "cnf", "wcnf": "wcnf", "qubo": "qbsolv"} | dict.fromkeys(
    p_lines.GRAPH_WORDS, "dimacs"
)
_NAMED_AS_THEIR_SUFFIX = ("coo", "chook", "cnf", "wcnf", "uai", "mtx", "rudy", "graphml", "gml")
_BY_SUFFIX = {
    ".sparse": "biqmac",
    ".qs": "qoblib",
    ".qh": "qubist",
    ".qubist": "qubist",
    ".graph": "metis",
    ".metis": "metis",
    **dict.fromkeys([".col", ".clq", ".mis", ".dimacs"], "dimacs"),
    **{f".{name}": name for name in _NAMED_AS_THEIR_SUFFIX},
}


def detect(text: Text, kind: str) -> str | None:
    """None for a table that has neither, which `layouts` then tells by its shape."""
    if not text.content.strip():
        raise text.error(1, "the file is empty")
    if found := _by_keyword(text) or _BY_SUFFIX.get(text.suffix):
        return found
    if kind == "map":
        return "uai"
    if kind == "sat":
        if re.search(r"^h\s", text.content, re.MULTILINE | re.IGNORECASE):
            return "wcnf"
        raise text.error(None, "no 'p cnf' line: add it, or pass --format wcnf for a weighted file")
    return None


def _by_keyword(text: Text) -> str | None:
    start = text.content[:10_000]
    for name, pattern in [
        ("graphml", markup.GRAPHML),
        ("gml", markup.GML),
        ("konect", konect.HEADER),
    ]:
        if pattern.match(start):
            return name
    if matrix_market.BANNER in start[:1000].lower():
        return "mtx"
    if header := p_lines.find(text):
        return _BY_P_LINE.get(header.cells[1].lower(), "pace")
    for _, (word, *rest) in itertools.islice(numbers.rows(text), 3):
        if word.lower() in uai.WORDS and all(map(numbers.looks_numeric, rest)):
            return "uai"
    if coo.declared_kind(text):
        return "coo"
    if rudy.find_offset(text):
        return "qoblib"
    if networkx_list.looks_like_one(text):
        return "networkx"
    if saved_dict.looks_like_one(text):
        return "dict"
    return "snap" if edge_list.promised_edges(text) else None
