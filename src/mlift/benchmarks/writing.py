"""A model as a file that other programs read, our own earlier releases among them."""

from pathlib import Path
from typing import Any

import numpy as np

from mlift.problems.factors import Clauses, Inequalities, Tables
from mlift.problems.ising import Ising


def write_model(model: Any, stem: Path) -> tuple[Path, dict[str, Any]]:
    """Returns the file, and the arguments with which `mlift.read` gives the model back."""
    options: dict[str, Any]
    if isinstance(model, Ising):
        suffix, options = ".coo", {"problem": "ising"}
        lines = [[i, i, -h] for i, h in enumerate(model.fields.tolist())]
        lines += np.column_stack([model.edges.astype(object), -model.couplings]).tolist()
    elif isinstance(model, Tables):
        suffix, options = ".uai", {"problem": "map"}
        scopes = np.split(model.members, model.starts[1:-1])
        tables = np.split(np.exp(-model.data) * (model.data < model.hard_cost), model.offsets[1:])
        lines = [["MARKOV", model.size], model.domains.tolist(), [len(scopes)]]
        lines += [[len(part), *part] for part in scopes + tables]
    elif isinstance(model, Clauses):
        suffix, options = ".wcnf", {"problem": "sat"}
        literals = np.split((model.members + 1) * (2 * model.codes - 1), model.starts[1:-1])
        weights = ("h" if weight >= model.hard_cost else weight for weight in model.data.tolist())
        lines = [[weight, *part, 0] for weight, part in zip(weights, literals, strict=True)]
    else:
        suffix, options = ".col", {"problem": "mis"}
        if isinstance(model, Inequalities):
            options = {"problem": "coloring", "colors": int(model.domains.max())}
        edges = model.members.reshape(-1, 2) if isinstance(model, Inequalities) else model.edges
        lines = [
            ["p edge", model.size, len(edges)],
            *(["e", *ends] for ends in (edges + 1).tolist()),
        ]
    path = stem.with_suffix(suffix)
    path.write_text("".join(" ".join(map(str, line)) + "\n" for line in lines))
    return path, options
