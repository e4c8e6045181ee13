"""Table I, as Markdown and as LaTeX."""

import math
import re

import pandas as pd

from mlift.artifacts import store
from mlift.artifacts.tables import as_estimate, as_markdown, as_number, write_csv
from mlift.files import write_text
from mlift.studies.ott.figures.names import FAMILIES, SOLVERS
from mlift.studies.rows import interval_in

NOTE = (
    "Medians over instances, and below them the cost at the instances' mean chance of success, "
    "with 95% intervals. The verdicts rest on the pooled rows. Annealing ends in a quench, "
    "which counts towards its cost. Settings are "
    "chosen on other runs than those reported. Only the plain speed-up follows the paper, and "
    "chooses and scores on the same runs."
)


def markdown(data: pd.DataFrame) -> str:
    return f"{as_markdown(as_cells(data))}\n{NOTE}\n"


def latex(data: pd.DataFrame) -> str:
    def typeset(cell: str) -> str:
        cell = re.sub(r"([\d.]+)e(\d+)", r"$\1 \\times 10^{\2}$", cell)
        return cell.replace(">", "$>$").replace("<", "$<$").replace("∞", r"$\infty$")

    cells = as_cells(data)
    header, *rows = (
        " & ".join(map(typeset, row)) + r" \\" for row in [cells.columns, *cells.to_numpy()]
    )
    lines = [
        f"% Needs booktabs. {NOTE}",
        rf"\begin{{tabular}}{{lll{'r' * (cells.shape[1] - 3)}}}",
        *(r"\toprule", header, r"\midrule", *rows, r"\bottomrule"),
        r"\end{tabular}",
    ]
    return "\n".join(lines) + "\n"


def as_cells(data: pd.DataFrame) -> pd.DataFrame:
    rows = []
    for _, row in data.iterrows():
        names = [FAMILIES[row["family"]], SOLVERS[row["solver"]]]
        layers = row["best_layers"] if math.isfinite(row["lifted"]) else ""
        ours = [_interval(row, name) for name in ("unlifted", "lifted", "speed_up")]
        plain = as_number(row["plain_speed_up"])
        rows.append([*names, "mlift", row["size"], *ours[:2], layers, ours[2], plain])
        pooled = [_interval(row, f"pooled_{name}") for name in ("unlifted", "lifted", "speed_up")]
        rows.append(["", "", "mlift, pooled", row["size"], *pooled[:2], layers, pooled[2], ""])
        paper = [as_number(row[f"paper_{name}"]) for name in ("unlifted", "lifted", "speed_up")]
        rows.append(
            ["", "", "paper", row["paper_size"], *paper[:2], row["paper_layers"], "", paper[2]]
        )
    columns = ["problem", "solver", "source", "N", "OTT, M = 1", "OTT, best lift", "best M"]
    return pd.DataFrame(rows, columns=[*columns, "speed-up", "plain speed-up"]).astype(str)


def _interval(row: pd.Series, name: str) -> str:
    return as_estimate(*interval_in(row, name), as_number)


def write(fits: str, csv_path: str, markdown_path: str, latex_path: str) -> None:
    table = store.load_any(fits)["table1"]
    write_csv(table, csv_path)
    write_text(markdown_path, markdown(table))
    write_text(latex_path, latex(table))
