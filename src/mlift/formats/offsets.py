"""What a comment says of the objective, as in `# offset=7.5` or `c scale : 2`."""

import itertools
import re
from collections.abc import Iterator
from typing import NamedTuple

from mlift.formats import numbers
from mlift.formats.text import Text

_COMMENT = re.compile(r'^[ \t"]*(?:[#%]+|//|c\b)(.*)', re.I | re.MULTILINE)
_WHOSE = "(?:objective|energy|qubo|ising|bqm)"
_MENTION = re.compile(
    rf'\b(?:{_WHOSE}[_ ]?)?(offset|constant|scale)[ \t:=,;"]+((?:[^\s;",]|,(?=\d))+)', re.I
)
# Other settings may stand beside it, but no words that could make it something else's constant.
_SETTINGS = re.compile(rf'(?:[\s,;"]*\w+ *[=:] *[^\s,;]++)*(?:[\s,;"]*{_WHOSE})?[\s,;"]*', re.I)
_REACH = 10_000  # characters, at the start and at the end of a file


class Mention(NamedTuple):
    line: int
    word: str  # "offset" or "scale"
    value: float
    is_stated: bool  # the comment says nothing else, as "lattice constant: 5.43" does


def mentions(text: Text) -> Iterator[Mention]:
    content = text.content
    head = content.rfind("\n", 0, _REACH) + 1
    tail = content.find("\n", max(len(content) - _REACH, head - 1)) + 1
    for comment in (*_COMMENT.finditer(content, 0, head), *_COMMENT.finditer(content, tail)):
        for found in _MENTION.finditer(said := comment[1]):
            if numbers.looks_numeric(found[2]):
                line = content.count("\n", 0, comment.end()) + 1
                word = "scale" if found[1].lower() == "scale" else "offset"
                beside = [said[: found.start()][-200:], said[found.end() :][:200]]
                is_stated = all(map(_SETTINGS.fullmatch, beside))
                yield Mention(line, word, numbers.parse_number(text, line, found[2]), is_stated)


def stated_offset(text: Text) -> float:
    offsets = [one for one in mentions(text) if one.is_stated and one.word == "offset"]
    for first, other in itertools.pairwise(offsets):
        if other.value != first.value:
            raise text.error(other.line, f"line {first.line} gave another offset")
    if offsets:
        text.note(f"added the offset in line {offsets[0].line}, {offsets[0].value:.15g}")
    return offsets[0].value if offsets else 0.0


def note_ignored(text: Text, constant: float) -> None:
    """`constant` is what the reader has added to the objective."""
    for line, word, value, is_stated in mentions(text):
        if value in ((1,) if word == "scale" else (0, constant)):
            continue
        if is_stated:
            text.note(f"ignored the {word} in line {line}, {value:.15g}")
        else:
            text.note(f"took line {line} as a remark, and not as the objective's {word}")
