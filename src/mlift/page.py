"""A run's claims and figures as one HTML page that needs no other file."""

import base64
import contextlib
from importlib.resources import files
from pathlib import Path

import jinja2
import pandas as pd

from mlift import store
from mlift.errors import InputError
from mlift.figures import table1
from mlift.tables import as_interval

STUDIES = ["quench", "ott", "mis", "cavity", "beyond"]


def claims_in(results: Path) -> dict[str, pd.DataFrame]:
    """Of each study that has a summary. One that an earlier release wrote has no kinds yet."""
    claims = {}
    for study in STUDIES:
        paths = [
            *results.glob(f"summaries/{study}.h5"),
            *sorted(results.glob(f"summaries/{study}/*.h5")),
        ]
        with contextlib.suppress(InputError):
            if tables := [store.load(path, "summary", ["claims"])["claims"] for path in paths]:
                table = pd.concat(tables)
                claims[study] = table if "kind" in table else table.assign(kind="paper")
    return claims


def is_main(claims: pd.DataFrame) -> pd.Series:
    """Whether each is a claim in its own right, and no control or check."""
    return claims["kind"].isin(["paper", "beyond"])


def tally(claims: pd.DataFrame) -> str:
    counts = claims["verdict"].value_counts()
    words = {"reproduced": "reproduced", "differs": "different", "inconclusive": "inconclusive"}
    return ", ".join(f"{counts[key]} {word}" for key, word in words.items() if key in counts)


def page_of(results: Path, claims: dict[str, pd.DataFrame]) -> str:
    figures = {
        path.stem: base64.b64encode(path.read_bytes()).decode()
        for path in results.glob("figures/*.png")
    }
    tables = {
        name: pd.read_csv(path, keep_default_na=False, na_values=[""])
        for name in ("table1", "custom")
        if (path := results / "tables" / f"{name}.csv").is_file()
    }
    # An earlier release wrote Table I without the pooled costs.
    has_costs = "pooled_unlifted" in tables.get("table1", ())
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    template = environment.from_string((files("mlift") / "page.html").read_text(encoding="utf-8"))
    return template.render(
        name=results.name,
        claims=claims,
        figures=figures,
        custom=tables.get("custom"),
        costs=table1.as_cells(tables["table1"]) if has_costs else None,
        note_on_costs=table1.NOTE,
        is_main=is_main,
        tally=tally,
        interval=as_interval,
    )
