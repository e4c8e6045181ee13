"""A solution as `mlift solve --output` saves it: rows `label,value`, or JSON."""

import json
import os
from collections.abc import Hashable, Sequence
from typing import Any

from mlift.errors import InputError
from mlift.files import as_text
from mlift.formats import numbers
from mlift.formats.sheets import Sheet
from mlift.formats.text import Text, read_text


def read_solution(
    path: str | os.PathLike[str], labels: Sequence[Hashable], encoding: str | None = None
) -> Any:
    """A dict by the problem's own labels, or a list. An unknown name stays as it is."""
    try:
        text = read_text(path)  # mlift writes UTF-8, whatever the problem's file has
    except InputError:
        text = read_text(path, encoding)
    values = _from_json(text) if text.content.lstrip().startswith(("{", "[")) else _from_rows(text)
    if not isinstance(values, dict):
        return values
    known = {str(spelt).strip(): one for one in labels for spelt in (as_text(one), one)}
    return {known.get(name.strip(), name): value for name, value in values.items()}


def _from_json(text: Text) -> Any:
    try:
        saved = json.loads(text.content)
    except json.JSONDecodeError as error:
        raise text.error(error.lineno, f"the JSON is damaged or cut short: {error.msg}") from None
    is_result = isinstance(saved, dict) and isinstance(saved.get("solution"), dict | list)
    return saved["solution"] if is_result else saved


def _from_rows(text: Text) -> dict[str, float]:
    sheet, values = Sheet(text), dict[str, float]()
    titles = [cell.lower() for row in sheet.sample[:1] for cell in row.cells]
    columns = [titles.index(title) for title in ("label", "value") if title in titles]
    for line, cells in sheet.rows(sheet.sample[0].line - 1 if sheet.sample else 0):
        if len(columns) == 2 and len(cells) > max(columns):
            cells = [cells[column] for column in columns]
        if len(cells) != 2:
            found = numbers.shortened(sheet.delimiter.join(cells))
            raise text.error(line, f"expected a label and its value, found {found}")
        is_titles = line == sheet.sample[0].line and not numbers.looks_numeric(cells[1])
        if (
            not is_titles
            and values.setdefault(cells[0], value := sheet.number(line, cells[1])) != value
        ):
            raise text.error(line, f"{numbers.shortened(cells[0])} has two values")
    text.check_names(values)
    return values
