"""Checks that every list of edges needs, each naming the line at fault."""

import re
import unicodedata
from collections.abc import Callable, Hashable, Sequence
from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray

from mlift.formats import numbers
from mlift.formats.numbers import Row, Table
from mlift.formats.text import DoubtfulRowError, Text
from mlift.problems.graph import MAX_EDGES, MAX_VERTICES
from mlift.problems.ising import MAX_TOTAL_WEIGHT
from mlift.problems.notes import Notes, counted
from mlift.problems.terms import UNWEIGHTED_KINDS, Terms

Lines = NDArray[np.int64]


def sizes(text: Text, header: Row, vertices: int, edges: int) -> tuple[int, int]:
    """The two counts of a header, from the cells at the given places."""
    return (
        numbers.parse_count(text, header.line, header.cells[vertices], "vertices", MAX_VERTICES),
        numbers.parse_count(text, header.line, header.cells[edges], "edges", MAX_EDGES),
    )


def indices(text: Text, values: NDArray, lines: Any, first: int, count: int, what: str) -> NDArray:
    """Numbers for `count` things from `first` on, renumbered from 0. `lines` is along axis 0."""
    wrong = (values < first) | (values >= first + count) | (values != np.rint(values))
    if wrong.any():
        place = tuple(np.argwhere(wrong)[0])
        cause = (
            f"{what} {values[place]:.15g} is not a whole number from {first} to {first + count - 1}"
        )
        raise text.error(lines[place[0]], cause)
    return values.astype(np.int64) - first


def weights_of(table: Table) -> NDArray[np.float64]:
    """The third column, or 1 for each edge if there is none."""
    return table.values[:, 2].copy() if table.values.shape[1] > 2 else np.ones(len(table.lines))


def numbered_terms(text: Text, table: Table, first: int, count: int) -> Terms:
    pairs = indices(text, table.values[:, :2], table.lines, first, count, "vertex")
    return Terms(range(first, first + count), pairs, weights_of(table))


def terms_by_id(text: Text, table: Table) -> Terms:
    """For vertices that are any integers, with gaps."""
    ids = indices(text, table.values[:, :2], table.lines, 0, 2**53, "vertex")
    labels = np.sort(ids, axis=None)
    labels = labels[np.diff(labels, prepend=-1) != 0]
    if len(labels) and labels[-1] < 4 * len(ids):  # a lookup is much faster than a search
        lookup = np.zeros(labels[-1] + 1, np.int64)
        lookup[labels] = np.arange(len(labels))
        return Terms(labels.tolist(), lookup[ids], weights_of(table))
    return Terms(labels.tolist(), np.searchsorted(labels, ids), weights_of(table))


def named_terms(text: Text, names: list[str], ends: NDArray, weights: NDArray) -> Terms:
    """Names that differ only in how Unicode composes them, or by a no-break space, are one vertex,
    spelt as it first was."""
    text.check_names(names)
    if not all(map(str.isascii, names)):
        places: dict[str, int] = {}
        forms = (unicodedata.normalize("NFC", name).replace("\xa0", " ") for name in names)
        same = [places.setdefault(form, len(places)) for form in forms]
        if repeats := len(names) - len(places):
            text.note(f"merged {counted(repeats, 'name')} with another Unicode form of the same")
            names = [names[first] for first in np.unique(same, return_index=True)[1]]
            ends = np.array(same)[ends]
    return Terms(as_labels(names), ends.reshape(-1, 2), weights)


def as_labels(names: list[str]) -> Sequence[Hashable]:
    """Integers if all are spelt as such."""
    plain = all(re.fullmatch("0|[1-9][0-9]{0,17}", name) for name in names)
    return [int(name) for name in names] if plain else names


def added(text: Text, terms: Terms, lines: Lines) -> Terms:
    """For formats in which repeated terms add up."""
    check_total(text, terms.weights, lines)
    return terms


def mirrored(terms: Terms, formula: str) -> Terms:
    """One triangle of a symmetric Q as xᵀQx, in which each off-diagonal entry counts twice."""
    copies = np.where(terms.pairs[:, 0] == terms.pairs[:, 1], 1, 2)
    return terms._replace(weights=terms.weights * copies, qubo_formula=formula)


def check_total(
    text: Text, weights: NDArray, lines: Lines, limit: float = MAX_TOTAL_WEIGHT / 10
) -> None:
    """The default limit leaves room for conversions between conventions, which double weights."""
    over = np.flatnonzero(np.cumsum(np.abs(weights) / limit) > 1)
    if over.size:
        raise text.error(lines[over[0]], f"the weights add up to more than the limit of {limit:g}")


def distinct(text: Text, terms: Terms, lines: Lines, kind: str) -> Terms:
    """Each edge once. It may be repeated, in either direction, but only with the same weight."""

    def refuse(terms: Terms, earlier: int, row: int) -> NoReturn:
        raise text.error(
            lines[row],
            f"{edge_name(terms.labels, terms.pairs[row])} has weight {terms.weights[row]:.15g}, "
            f"but line {lines[earlier]} gave it {terms.weights[earlier]:.15g}",
            DoubtfulRowError,
        )

    if kind not in UNWEIGHTED_KINDS:
        check_total(text, terms.weights, lines)
    return merged(terms, kind, text.notes, refuse)


def merged(
    terms: Terms, kind: str, notes: Notes, refuse: Callable[[Terms, int, int], None]
) -> Terms:
    """Weights that the problem ignores cannot conflict."""
    kept, conflict = first_of_each(terms.pairs, terms.weights)
    if conflict and kind not in UNWEIGHTED_KINDS:
        refuse(terms, *conflict)
    repeats = len(terms.pairs) - len(kept)
    if repeats and terms.is_matrix:
        notes.add("an edge that is in both triangles of the matrix counts once")
    elif repeats:
        note = f"merged {counted(repeats, 'repeat')} of an edge, in either direction"
        if kind not in UNWEIGHTED_KINDS:
            note += "; weights count once. To add them up, list their sum"
            note += ", or pass --format coo, which adds as dimod does" * (kind == "qubo")
        notes.add(note)
    return terms._replace(pairs=terms.pairs[kept], weights=terms.weights[kept])


def first_of_each(pairs: NDArray, weights: NDArray) -> tuple[NDArray, tuple[int, int] | None]:
    """The row at which each edge first appears, and two rows that disagree on a weight, if any."""
    keys = np.minimum(*pairs.T).astype(np.int64) << 32 | np.maximum(*pairs.T)
    order = np.argsort(keys, kind="stable")
    repeated = np.diff(keys[order], prepend=-1) == 0
    repeats = np.flatnonzero(repeated)
    clashes = repeats[weights[order[repeats]] != weights[order[repeats - 1]]]
    if len(clashes) == 0:
        return order[~repeated], None
    clash = clashes[order[clashes].argmin()]
    return order[~repeated], (order[clash - 1], order[clash])


def edge_name(labels: Sequence[Hashable], pair: NDArray) -> str:
    return "the edge between " + " and ".join(numbers.shortened(str(labels[end])) for end in pair)


def check_count(
    text: Text, promised: int, lines: Lines, what: str, merged: int | None = None
) -> None:
    """A header may count an edge that is listed in both directions twice, or once as `merged`."""
    cause = f"the header promises {promised} {what}, but {len(lines)} follow"
    if len(lines) < promised:
        raise text.cut_short(cause)
    if promised not in (len(lines), merged):
        raise text.error(lines[promised], cause)


def counted_edges(
    text: Text, table: Table, first: int, size: int, promised: int, kind: str
) -> Terms:
    terms = distinct(text, numbered_terms(text, table, first, size), table.lines, kind)
    check_count(text, promised, table.lines, "edges", len(terms.pairs))
    return terms
