"""dimod's COO and chook: lines `i j weight`, from 0, for the energy +Σ weight·s·s."""

import re

from mlift.formats import edges, numbers, offsets
from mlift.formats.text import Text
from mlift.problems.terms import Terms

_KINDS = {"spin": "ising", "binary": "qubo"}


def declared_kind(text: Text) -> str | None:
    """The kind of problem that a `# vartype=...` comment names."""
    found = re.search(r"#\W{0,9}vartype\W{1,9}(spin|binary)", text.content[:10_000], re.I | re.A)
    return _KINDS[found[1].lower()] if found else None


def read_coo(text: Text, kind: str) -> Terms:
    if (declared := declared_kind(text)) not in (None, kind):
        raise text.error(None, f"its vartype makes it a problem of kind {declared}, not {kind}")
    table = numbers.read_table(text, 0, "i j bias")
    terms = edges.added(text, edges.terms_by_id(text, table), table.lines)._replace(energy_sign=1)
    if offset := offsets.find(text):
        text.note(f"added the offset in line {offset.line}, {offset.value:.15g}")
    return terms._replace(constant=offset.value) if offset else terms


def read_chook(text: Text, kind: str) -> Terms:
    table = numbers.read_table(text, 0, "i j weight")
    return edges.distinct(text, edges.terms_by_id(text, table), table.lines, kind)._replace(
        energy_sign=1
    )
