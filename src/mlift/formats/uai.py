"""UAI models: domain sizes, scopes, and tables whose last variable changes fastest."""

import math

import numpy as np
from numpy.typing import NDArray

from mlift.formats import edges, numbers
from mlift.formats.text import Text
from mlift.problems.constraints import MostProbable
from mlift.problems.factors import MAX_DOMAIN, MAX_TABLE_ENTRIES
from mlift.problems.graph import MAX_EDGES, MAX_VERTICES

WORDS = ("markov", "bayes")


class _Numbers:
    """The numbers of a file, taken from the front."""

    def __init__(self, text: Text) -> None:
        self.text, self.taken = text, 0
        self.values, self.lines = numbers.read_stream(text, 0)

    @property
    def line(self) -> int:
        return self.lines[self.taken - 1]

    def take(self, count: int, what: str) -> tuple[NDArray, NDArray]:
        part, self.taken = slice(self.taken, self.taken + count), self.taken + count
        if self.taken > len(self.values):
            raise self.text.error(self.text.last_line, f"the file is cut short in {what}")
        return self.values[part], self.lines[part]

    def count(self, what: str, limit: int) -> int:
        (value,), (line,) = self.take(1, f"the number of {what}")
        return numbers.parse_count(self.text, line, f"{value:.15g}", what, limit)


def read_uai(text: Text, kind: str) -> MostProbable:
    if text.suffix == ".lg":
        cause = (
            "this is an LG file, whose tables hold logarithms: exponentiate them, and name it .uai"
        )
        raise text.error(None, cause)
    words = (row for row in numbers.rows(text) if row.cells[0].lower() in WORDS)
    if (header := next(words, None)) is None:
        raise text.error(1, "expected the word MARKOV or BAYES")
    numbers.note_titles_above(text, header.line)
    *above, rest = text.content.split("\n", header.line - 1)
    rest = rest.replace(header.cells[0], "", 1)
    stream = _Numbers(text.with_content("\n" * len(above) + rest))
    size = stream.count("variables", MAX_VERTICES)
    domains = 1 + edges.indices(
        text, *stream.take(size, "the domains"), 1, MAX_DOMAIN, "domain size"
    )

    scopes, sizes, total = [], [], 0
    for _ in range(stream.count("factors", MAX_EDGES)):
        arity = stream.count("variables in a factor", size)
        scopes.append(edges.indices(text, *stream.take(arity, "the scopes"), 0, size, "variable"))
        if len(set(scopes[-1].tolist())) < arity:
            raise text.error(stream.line, "a factor names a variable twice")
        sizes.append(math.prod(domains[scopes[-1]].tolist()))
        if (total := total + sizes[-1]) > MAX_TABLE_ENTRIES:
            raise text.error(
                stream.line, f"the tables pass the limit of {MAX_TABLE_ENTRIES:,} entries"
            )

    tables = []
    for expected in sizes:
        if (count := stream.count("table entries", MAX_TABLE_ENTRIES)) != expected:
            raise text.error(stream.line, f"this factor needs {expected} entries, not {count}")
        table, lines = stream.take(count, "the tables")
        if (table < 0).any():
            raise text.error(
                lines[table < 0][0],
                "a factor cannot be negative; if the tables hold logarithms, exponentiate them",
            )
        tables.append(table)
    if stream.taken < len(stream.values):
        raise text.error(stream.lines[stream.taken], "numbers follow the last table")
    return MostProbable(np.asarray(domains), scopes, tables)
