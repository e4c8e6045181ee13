"""A constant that a comment adds to the objective, as in `# offset=7.5`."""

import re
from typing import NamedTuple

from mlift.formats import numbers
from mlift.formats.text import Text

_COMMENT = re.compile(
    r'^[ \t"]*(?:[#%]|//|c\b)(?:.*?\W)?(?:objective_?)?(?:offset|constant)[ \t:=,;"]+([^\s;"]+)',
    re.IGNORECASE | re.MULTILINE,
)
_REACH = 10_000  # characters, at the start and at the end of a file


class Offset(NamedTuple):
    line: int
    value: float


def find(text: Text) -> Offset | None:
    content = text.content
    head = content.rfind("\n", 0, _REACH) + 1
    tail = content.find("\n", max(len(content) - _REACH, head - 1)) + 1
    for found in (*_COMMENT.finditer(content, 0, head), *_COMMENT.finditer(content, tail)):
        if numbers.looks_numeric(cell := found[1].rstrip(",")):
            line = content.count("\n", 0, found.end()) + 1
            return Offset(line, numbers.parse_number(text, line, cell))
    return None
