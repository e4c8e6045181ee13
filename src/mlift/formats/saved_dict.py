"""A dict of terms as Python prints it, or as a row `"(i, j)",weight` for each of its items.

It means what the dict does in Python, so an Ising energy is +Σ w Π s.
"""

import ast
import itertools
import re

from mlift.formats import models, numbers
from mlift.formats.text import Text
from mlift.problems.terms import HigherTerms, Terms

_NUMPY = re.compile(r"np\.\w+\(([^()]*)\)")
_KEY = r"\((?:[^()\n]|\([^()\n]*\))*+\)"
_NUMBER = r'[^\s,;"{}()]++(?:,\d++(?:[eE][-+]?\d+)?)?'
_ITEM = re.compile(
    rf'"?({_KEY})"?[ \t]*[ \t,;:=][ \t]*"?({_NUMBER})"?(?=[ \t]*(?:,\s*"?\(|[,;}})]*\s*$))'
)
_BETWEEN = re.compile(r"(?:\w+ *= *(?=\w*[({]))?(?:\w+\((?:<class '\w+'>, *)?(?={))?[\s,;{})]*")
_MOST_TITLES = 3


def looks_like_one(text: Text) -> bool:
    """One sound item is enough, so that a damaged weight in another is not taken for a name."""
    lines = (line for _, line in itertools.islice(_lines(text), _MOST_TITLES + 2))
    items = (_ITEM.match(line, _skipped(line, 0)) for line in lines)
    return any(item and numbers.looks_numeric(item[2]) for item in items)


def read_saved_dict(text: Text, kind: str) -> Terms | HigherTerms:
    terms: dict[tuple, float] = {}
    for line, content in _lines(text):
        place = _skipped(content, 0)
        while item := _ITEM.match(content, place):
            if "," in item[2] and content[: item.start(2)].rstrip().endswith(","):
                raise text.error(line, f"expected one weight, found {numbers.shortened(item[2])}")
            key, weight = _key(text, line, item[1]), numbers.parse_number(text, line, item[2])
            if terms.setdefault(key, weight) != weight:
                raise text.error(line, f"the key {numbers.shortened(item[1])} has two weights")
            place = _skipped(content, item.end())
        if place < len(content) and (
            terms or "(" in content[:2] or "{" in content or _ITEM.search(content)
        ):
            found = numbers.shortened(content[place:])
            raise text.error(line, f"expected a key such as (0, 1) and its weight, found {found}")
        if place < len(content):
            numbers.note_title(text, numbers.Row(line, [content]))
    if text.content.count("{") > text.content.count("}"):
        raise text.error(text.last_line, "the file is cut short: its dict is not closed")
    text.check_names(name for key in terms for name in key if isinstance(name, str))
    return models.model_terms(terms, kind, text.notes)


def _lines(text: Text) -> "itertools.filterfalse[tuple[int, str]]":
    lines = ((number, _NUMPY.sub(r"\1", line.strip())) for number, line in text.lines())
    return itertools.filterfalse(lambda line: not line[1] or numbers.is_comment(line[1]), lines)


def _skipped(content: str, place: int) -> int:
    between = _BETWEEN.match(content, place)
    return between.end() if between else place


def _key(text: Text, line: int, spelt: str) -> tuple:
    try:
        key = ast.literal_eval(spelt.replace('""', '"'))
        hash(key)
    except (ValueError, SyntaxError, TypeError):
        key = tuple(name.strip() for name in spelt[1:-1].split(",") if name.strip())  # as in (a, b)
    if not isinstance(key, tuple):
        raise text.error(line, f"expected a tuple as the key, found {numbers.shortened(spelt)}")
    return key
