"""UAI evidence: a count, then pairs of a variable and its value. Older files put the number of
samples first."""

import numpy as np
from numpy.typing import NDArray

from mlift.formats import edges, numbers
from mlift.formats.text import Text


def read_evidence(text: Text, domains: NDArray) -> dict[int, int]:
    values, lines = numbers.read_stream(text, 0)
    if len(values) == 0:
        return {}
    has_samples = len(values) != 1 + 2 * values[0]
    if has_samples and (values[0] != 1 or len(values) < 2 or len(values) != 2 + 2 * values[1]):
        raise text.error(
            lines[0],
            "expected a count, and as many pairs of a variable and its value. If the file holds "
            "several samples, copy one into a file of its own",
        )
    pairs, lines = values[1 + has_samples :].reshape(-1, 2), lines[1 + has_samples :: 2]
    variables = edges.indices(text, pairs[:, 0], lines, 0, len(domains), "variable")
    fixed: dict[int, int] = {}
    for variable, value, line in zip(variables.tolist(), pairs[:, 1], lines, strict=True):
        what = f"the value of variable {variable},"
        (checked,) = edges.indices(text, np.array([value]), [line], 0, domains[variable], what)
        if fixed.setdefault(variable, int(checked)) != checked:
            raise text.error(line, f"variable {variable} is given two values")
    return fixed
