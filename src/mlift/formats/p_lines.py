"""What the DIMACS family shares: a header `p WORD counts`, and comments that start with c."""

import itertools
import re
from collections.abc import Container

from mlift.formats import numbers
from mlift.formats.numbers import Row
from mlift.formats.text import Text

GRAPH_WORDS = ["edge", "edges", "col", "clq"]
_PACE_WORDS = ["td", "tw", "tww", "cep", "ds", "vc"]
_KNOWN = [*GRAPH_WORDS, *_PACE_WORDS, "cnf", "wcnf", "qubo"]
_COMMENT = re.compile(r'^[ \t"]*c.*', re.IGNORECASE | re.MULTILINE)
_HEADER = re.compile(rf"\np +({'|'.join(_KNOWN)}) +\d")
_MOST_TITLES, _MOST_COMMENTS = 4, 20_000


def find(text: Text) -> Row | None:
    """The header, below its comments and at most a few titles. Its word is a known one, or else
    two integers follow it, so that it is not an edge between p and another vertex."""
    rows = itertools.islice(numbers.rows(text), _MOST_COMMENTS)
    opening = itertools.islice(
        (row for row in rows if row.cells[0][0] not in "cC"), _MOST_TITLES + 1
    )
    for row in opening:
        tag, *cells = (cell.lower() for cell in row.cells)
        if tag == "p" and cells and not numbers.looks_numeric(cells[0]):
            counts = sum(cell.isdecimal() for cell in cells[1:])
            if counts >= (1 if cells[0] in _KNOWN else max(2, len(cells) - 1)):
                return row
    return None


def refuse_header_below(text: Text, line: int) -> None:
    """A header anywhere else must not pass for a title or an edge."""
    for found in _HEADER.finditer(text.content):
        if (number := text.content.count("\n", 0, found.start()) + 2) > line:
            cause = "a 'p' line belongs at the top: give each problem a file of its own"
            raise text.error(number, cause)


def opened(
    text: Text, words: list[str] | None, layout: str, lengths: Container[int]
) -> tuple[Text, Row]:
    """The text without its comments, and its header."""
    text = without_comments(text)
    header = find(text)
    fits = header and len(header.cells) in lengths
    if not header or not fits or (words and header.cells[1].lower() not in words):
        first = header or next(numbers.rows(text), Row(text.last_line, []))
        raise text.error(first.line, f"expected the header '{layout}'")
    numbers.note_titles_above(text, header.line)
    refuse_header_below(text, header.line)
    return text, header


def without_comments(text: Text) -> Text:
    return without(text, _COMMENT, "c")


def without(text: Text, lines: re.Pattern, letter: str) -> Text:
    """Blank the lines that match. They hold `letter`, and the search ends after its last use."""
    last = max(text.content.rfind(letter), text.content.rfind(letter.upper()))
    end = text.content.find("\n", last) if last >= 0 else 0
    start, count = lines.subn("", text.content[:end])
    return text.with_content(start + text.content[end:]) if count else text
