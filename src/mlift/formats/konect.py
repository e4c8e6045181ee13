"""KONECT: `% sym|asym|bip weights`, perhaps `% edges n n`, then `i j weight time`, from 1."""

import re

import numpy as np

from mlift.formats import edges, numbers
from mlift.formats.numbers import Table
from mlift.formats.text import Text
from mlift.problems.graph import MAX_VERTICES
from mlift.problems.terms import Terms

HEADER = re.compile(
    r"\s*% *(sym|asym|bip) +\w+ *\n(?:\s*% *(\d{1,15}) +\d+ +\d+ *\n)?", re.I | re.A
)


def read_konect(text: Text, kind: str) -> Terms:
    if (header := HEADER.match(text.content)) is None:
        raise text.error(1, "expected the header '% sym|asym|bip weights'")
    first = next(numbers.rows(text), numbers.Row(0, []))
    width = min(max(len(first.cells), 2), 4)
    values, lines = numbers.read_table(text, 0, " ".join(["i", "j", "weight", "time"][:width]))
    if header[2]:
        edges.check_count(text, int(header[2]), lines, "edges", merged=int(header[2]))
    if width > 2:
        text.note(
            "took column 3 as the weight" + ", and ignored the times in column 4" * (width > 3)
        )
    if header[1].lower() != "bip":
        return edges.distinct(text, edges.terms_by_id(text, Table(values, lines)), lines, kind)

    text.note("the graph is bipartite: each column numbers its own vertices, left and right")
    ids = edges.indices(text, values[:, :2], lines, 0, MAX_VERTICES, "vertex")
    keys, ends = np.unique(ids + np.array([0, MAX_VERTICES]), return_inverse=True)
    labels = [f"{['left', 'right'][key // MAX_VERTICES]} {key % MAX_VERTICES}" for key in keys]
    terms = Terms(labels, ends.reshape(-1, 2), edges.weights_of(Table(values, lines)))
    return edges.distinct(text, terms, lines, kind)
