"""What networkx.write_edgelist writes by default: two vertices, and their edge's dict."""

import re

import numpy as np

from mlift.formats import edges, numbers
from mlift.formats.text import Text
from mlift.problems.notes import listed
from mlift.problems.terms import Terms

_ROW = re.compile(r"(.*?)([ \t,;|])(\{(?:'.*)?\})\s*")
_KEY = re.compile(r"[{,] ?'([^']*)': ")
_WEIGHT = re.compile(r"[{,] ?'weight': (?:np\.\w+\()?'?([^,})']*)")


def looks_like_one(text: Text) -> bool:
    lines = (line for _, line in text.lines() if line.strip() and not line.startswith("#"))
    return bool(_ROW.fullmatch(next(lines, "")))


def read_networkx_list(text: Text, kind: str) -> Terms:
    names: dict[str, int] = {}
    ends, weights, lines, keys, bare = [], [], [], dict[str, None](), 0
    for line, content in text.lines():
        if not content.strip() or (content.startswith("#") and "{" not in content):
            continue
        row = _ROW.fullmatch(content)
        if row is None or len(pair := row[1].split(row[2])) != 2 or not all(pair):
            found = numbers.shortened(content)
            cause = (
                f"expected two vertices and a dict, found {found}; no name may hold the delimiter"
            )
            raise text.error(line, cause)
        ends += [names.setdefault(name, len(names)) for name in pair]
        weight = _WEIGHT.search(row[3])
        weights.append(numbers.parse_number(text, line, weight[1]) if weight else 1.0)
        keys |= dict.fromkeys(_KEY.findall(row[3]))
        lines.append(line)
        bare += weight is None
    if bare < len(lines):
        without = f"; {bare:,} edges have none, and weigh 1" * (bare > 0)
        text.note(f"took the edges' attribute 'weight' as their weight{without}")
    if unused := [key for key in keys if key != "weight"]:
        text.note(f"ignored the edges' {listed('attribute', unused)}")
    terms = edges.named_terms(text, list(names), np.array(ends, np.int64), np.array(weights))
    return edges.distinct(text, terms, np.array(lines, np.int64), kind)
