"""What a manifest holds of a file: digests of its data, and values where a tolerance applies."""

import hashlib
from collections import defaultdict
from collections.abc import Iterator
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from mlift.artifacts import store
from mlift.errors import InputError
from mlift.seeds import canonical_json
from mlift.studies.study import Study

RELATIVE_TOLERANCE, ABSOLUTE_TOLERANCE = 1e-6, 1e-10
# A summary repeats the sentences of its claims, which are no data.
_WORDING = {"claims/statement", "claims/paper"}
_OTT_JOBS = ("runs/ott/", "lifts/ott/")  # in mlift 0.2, each also gave the number of all instances
UNREADABLE = "it cannot be read"
_TAG = 2  # hexadecimal digits for each member of a list: only to say which one differs

Entry = dict[str, Any]


def load(results: Path, name: str, only: list[str] | None = None) -> dict[str, Any]:
    folder = name.partition("/")[0]
    return store.load(results / name, "summary" if folder == "summaries" else folder, only)


def digest(data: Any) -> str:
    """The same for equal data, whatever the machine's byte order or its bits for NaN and zero."""
    array = np.asarray(data)
    if array.dtype.kind in "OU":
        content = canonical_json(array.tolist()).encode()
    elif array.dtype.kind == "f":
        content = np.where(np.isnan(array), np.nan, array + 0.0).astype("<f8").tobytes()
    else:
        content = array.astype(array.dtype.newbyteorder("<")).tobytes()
    return hashlib.sha256(repr(array.shape).encode() + content).hexdigest()[:16]


def digest_of_rows(table: pd.DataFrame, study: Study) -> str:
    """Of every column, in any order of rows and columns. A missing value counts as no value.

    The columns that have a tolerance are summed instead, and that sum follows after a "~".
    """
    loose = [name for name in table if _is_approximate(study, name)]
    values = table[loose].to_numpy(float)
    scaled = np.arcsinh(values[np.isfinite(values)])
    total = np.sum(np.abs(scaled) + scaled / 2)  # no two terms cancel, and a sign still counts
    rows = sorted(
        repr(sorted((name, plain) for name, one in row.items() if (plain := _plain(one)) != ""))
        for row in table.drop(columns=loose).to_dict("records")
    )
    return digest(rows)[:8] + (f"~{total:.9g}" if loose else "")


def same_rows(first: str, second: str) -> bool:
    (ours, _, our_sum), (theirs, _, their_sum) = first.partition("~"), second.partition("~")
    return ours == theirs and _close(our_sum or "0", their_sum or "0")


def _plain(value: Any) -> str | float:
    """A table makes whole numbers and flags real if some rows lack them."""
    if isinstance(value, np.ndarray):
        return digest(value.astype(float))
    if isinstance(value, str):
        return value
    return "" if pd.isna(value) else float(value) + 0.0


def _is_approximate(study: Study, column: str) -> bool:
    return any(fnmatchcase(column, pattern) for pattern in study.approximate)


def entry_of(study: Study, name: str, content: dict[str, Any]) -> Entry:
    """The members of a list share one line, such as states/*, which ends in a tag for each."""
    data = {key: value for key, value in content.items() if key != "parameters"}
    found, values = defaultdict(list), {}
    for path, array in _datasets(data, ""):
        if path in _WORDING or (name.startswith(_OTT_JOBS) and path.endswith("/instances")):
            continue
        approximate = name.startswith(("fits/", "verdicts/", "summaries/")) or _is_approximate(
            study, path.rpartition("/")[2]
        )
        if approximate and array.dtype.kind == "f":
            values[path] = " ".join(f"{value:.9g}" for value in array.ravel())
        else:
            found[path].append(digest(array))
    digests = {
        path: f"{digest(each)} {''.join(one[:_TAG] for one in each)}" if "*" in path else each[0]
        for path, each in found.items()
    }
    return {"settings": digest(canonical_json(content["parameters"])), "digests": digests} | (
        {"values": values} if values else {}
    )


def differing_in(study: Study, expected: Entry, results: Path, name: str) -> list[str]:
    """The datasets in which a file differs from its entry in a manifest."""
    try:
        return differing_datasets(expected, entry_of(study, name, load(results, name)))
    except InputError:
        return [UNREADABLE]


def differing_datasets(expected: Entry, found: Entry) -> list[str]:
    ours, theirs = found["digests"], expected["digests"]
    names = [
        _with_members(path, theirs.get(path, ""), ours.get(path, ""))
        for path in theirs | ours
        if theirs.get(path) != ours.get(path)
    ]
    ours, theirs = found.get("values", {}), expected.get("values", {})
    return names + [path for path in theirs | ours if not _close(theirs.get(path), ours.get(path))]


def _datasets(data: Any, path: str) -> Iterator[tuple[str, NDArray]]:
    if isinstance(data, dict | pd.DataFrame):
        for key, value in data.items():
            yield from _datasets(value, f"{path}/{key}".lstrip("/"))
    elif isinstance(data, list):
        for member in data:
            yield from _datasets(member, f"{path}/*")
    else:
        yield path, np.asarray(data)


def _with_members(path: str, first: str, second: str) -> str:
    """Puts the numbers of the members that differ in place of the star, if the tags show them."""
    first, second = first.partition(" ")[2], second.partition(" ")[2]
    places = range(0, len(first), _TAG) if len(first) == len(second) else []
    members = [str(i // _TAG) for i in places if first[i : i + _TAG] != second[i : i + _TAG]]
    return path.replace("*", ",".join(members)) if 0 < len(members) <= 3 else path


def _close(first: str | None, second: str | None) -> bool:
    if first is None or second is None:
        return False
    a, b = (np.array(text.split(), np.float64) for text in (first, second))
    return len(a) == len(b) and np.allclose(a, b, RELATIVE_TOLERANCE, ABSOLUTE_TOLERANCE, True)
