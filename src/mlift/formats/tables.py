"""Problems given as pandas tables: a matrix, or a list of edges under known titles."""

from typing import Any

import numpy as np

from mlift.errors import InputError
from mlift.formats import edges, memory
from mlift.formats.columns import is_weight_title, titled_ends
from mlift.formats.numbers import Row
from mlift.problems.notes import Notes, listed
from mlift.problems.terms import Terms

_FOR_EDGES = "for a list of edges, call its columns source, target and weight"


def is_table(source: Any) -> bool:
    return hasattr(source, "columns") and hasattr(source, "iloc")


def table_terms(table: Any, kind: str, notes: Notes) -> Terms:
    titles, rows = list(table.columns), list(table.index)
    if len(set(titles)) < len(titles):
        raise InputError("a table's rows and columns must have the same, distinct labels")
    if rows != titles:
        # Columns a, b, c and so on hold i and j by chance.
        is_lettered = len(rows) == len(titles) > 3 and all(len(str(one)) == 1 for one in titles)
        if not is_lettered and (ends := titled_ends(Row(0, list(map(str, titles))))):
            return _edge_terms(table, ends, kind, notes)
        if rows != list(range(len(titles))):
            cause = "a table's rows and columns must have the same, distinct labels"
            raise InputError(f"{cause} if it is a matrix; {_FOR_EDGES}")
        if memory.could_be_edges(table.to_numpy().tolist(), kind):
            cause = "this table could be a matrix or a list of edges"
            raise InputError(f"{cause}: for a matrix, set its index to its columns; {_FOR_EDGES}")
    return memory.matrix_terms(table, kind, notes)._replace(labels=titles)


def _edge_terms(table: Any, ends: list[int], kind: str, notes: Notes) -> Terms:
    from pandas import factorize  # whoever holds a table has imported it

    others = [title for place, title in enumerate(table.columns) if place not in ends]
    weights = [title for title in others if is_weight_title(str(title))]
    if len(weights) > 1 or (others and not weights):
        choices = listed("column", weights or others)
        raise InputError(f"the {choices} could be the weights: call one `weight`, or drop them")
    if ignored := [title for title in others if title not in weights]:
        notes.add(f"ignored the {listed('column', ignored)}")
    places, labels = factorize(table.iloc[:, ends].to_numpy(object).ravel())
    if (places < 0).any():
        raise InputError(
            f"row {table.index[places.argmin() // 2]!r:.40} of the table lacks a vertex"
        )
    values = memory.finite(table[weights[0]]) if weights else np.ones(len(table))
    terms = Terms(labels.tolist(), places.reshape(-1, 2), values)
    return edges.merged(terms, kind, notes, memory.refuse_conflict)
