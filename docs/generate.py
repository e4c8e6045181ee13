"""Writes the pages of results, and marked parts of others, from the tables in docs/results/.

Given the folder of a run, it first takes the figures, tables and costs of its finished studies.
"""

import contextlib
import math
import re
import shutil
import sys
import tempfile
from pathlib import Path

import jinja2
import numpy as np
import pandas as pd
from dictionary import dictionary

from mlift.analysis.intervals import mean_interval
from mlift.artifacts.steps import logged
from mlift.artifacts.tables import as_csv, as_estimate, as_interval, as_number, write_csv
from mlift.files import write_text
from mlift.pipeline.outline import READINGS, SECTIONS, VERDICTS
from mlift.pipeline.page import published_claims
from mlift.studies.ott.figures.names import FAMILIES, SOLVERS
from mlift.studies.registry import OF_THE_PAPER, STUDIES, WITH_CLAIMS
from mlift.studies.rows import interval_in
from mlift.studies.wording import COLUMNS, Words
from mlift.verifying.manifests import manifests_of

DOCS = Path(__file__).parent
KEPT = DOCS / "results"
# The id of a claim starts with the name of its study, or of a part of it.
_STUDY_OF = {
    word: name for name in STUDIES for part in STUDIES[name].parts for word in part.split("/")
}
PUBLIC_FILES = ["public_annealing", "public_quench", "public_focused"]  # runs of `custom`
BENCHMARK = ["benchmark", "quality", "ablation"]
_LEAST_INSTANCES = 3
_GENERATED = re.compile(r"(?<=<!-- generated -->\n).*(?=<!-- end -->\n)", re.DOTALL)


def take(run: Path) -> None:
    """Keep a run's results, unless the templates' text no longer fits them."""
    if run.name in PUBLIC_FILES:
        shutil.copyfile(run / "tables" / "custom.csv", KEPT / f"{run.name}.csv")
        return
    if (run / "tables" / "quality.csv").is_file():
        _take_benchmark(run)
        if not list(run.glob("tables/claims_*.csv")):
            return
    studies = [name for name in WITH_CLAIMS if (run / "tables" / f"claims_{name}.csv").is_file()]
    if not studies:
        raise SystemExit(f"{run} has no tables/claims_<study>.csv: run a study to its end first.")
    with tempfile.TemporaryDirectory(dir=DOCS) as folder:
        staged = Path(shutil.copytree(KEPT, folder, dirs_exist_ok=True))
        for path in [*run.glob("figures/*.png"), *run.glob("tables/*")]:
            if not path.name.startswith(("claims", *BENCHMARK)):
                shutil.copyfile(path, staged / path.name)
        claims = pd.concat(pd.read_csv(run / "tables" / f"claims_{name}.csv") for name in studies)
        _replace_studies(staged / "claims.csv", claims, "id")
        if run.name != "published":  # which simulated nothing
            costs = costs_of(run)
            _replace_studies(staged / "costs.csv", costs[costs["study"].isin(studies)], "study")
        try:
            pages(staged)
        except (jinja2.UndefinedError, pd.errors.UndefinedVariableError) as error:
            raise SystemExit(f"{run} lacks what docs/templates/ quote: {error}") from None
        for path in staged.iterdir():
            path.replace(KEPT / path.name)


def _take_benchmark(run: Path) -> None:
    """A table is empty if the run left out its part, and the one that we have then stays."""
    for name in BENCHMARK:
        table = pd.read_csv(run / "tables" / f"{name}.csv")
        if len(table):
            kept = table.drop(columns=["bound", "goal", "met"], errors="ignore")
            write_csv(kept, str(KEPT / f"{name}.csv"))
            if name == "quality":
                shutil.copyfile(run / "figures" / "quality.png", KEPT / "quality.png")


def _replace_studies(path: Path, new: pd.DataFrame, column: str) -> None:
    """Put `new` in place of its studies' rows. A value in `column` starts with its study."""

    def place(values: pd.Series) -> pd.Series:
        return values.str.split(".").str[0].map(_STUDY_OF).map(WITH_CLAIMS.index)

    old = pd.read_csv(path)
    rows = pd.concat([old[~place(old[column]).isin(place(new[column]))], new])
    write_csv(rows.sort_values(column, key=place, kind="stable"), str(path))


def costs_of(run: Path) -> pd.DataFrame:
    """Each study's time and sizes, from the last line of its jobs' logs."""
    logs = run / "logs"
    jobs = pd.DataFrame(
        {"study": _study_of(log.relative_to(logs))} | logged("costs", log)
        for log in logs.rglob("*.log")
    )
    files = pd.DataFrame(
        {"study": _study_of(path.relative_to(run)), "megabytes": path.stat().st_size / 1e6}
        for path in run.rglob("*.*")
    )
    by_study = jobs.assign(share=shares_of_time(jobs)).groupby("study")
    table = {
        "jobs": by_study.size(),
        "minutes": by_study["share"].sum() / 60,
        "core_minutes": by_study["cpu_seconds"].sum() / 60,
        "longest_job_minutes": by_study["seconds"].max() / 60,
        "memory_mb": by_study["megabytes"].max(),
        "disk_mb": files.groupby("study")["megabytes"].sum(),
    }
    return pd.DataFrame(table).round(2).reset_index()


def _study_of(path: Path) -> str:
    return next((name for name in path.with_suffix("").parts if name in WITH_CLAIMS), "")


def shares_of_time(jobs: pd.DataFrame) -> np.ndarray:
    """Each moment is shared among the jobs that ran in it, so the shares sum to the wall time."""
    starts, ends = jobs["started"].to_numpy(), (jobs["started"] + jobs["seconds"]).to_numpy()
    times = np.unique([starts, ends])
    running = (starts[:, None] <= times[:-1]) & (times[:-1] < ends[:, None])
    return running @ (np.diff(times) / running.sum(axis=0).clip(min=1))


def estimate(row: pd.Series, name: str) -> str:
    """The columns name, name_low and name_high of a row, to two digits."""
    return as_estimate(*interval_in(row, name), brief)


def brief(value: float) -> str:
    return as_number(value, digits=2)


def as_cell(text: str) -> str:
    return re.sub(r"[|<*]", r"\\\g<0>", text)


def objective(value: float) -> str:
    return f"{value:,.1f}".removesuffix(".0") if math.isfinite(value) else "no answer"


def effects(ablation: pd.DataFrame) -> pd.DataFrame:
    """What each mechanism gains on each kind at each limit, with the clearest gain first."""
    cases = ablation.dropna().groupby(["without", "kind", "limit"], sort=False)
    rows = [
        (*case, *mean_interval(own["worse_by"]), own["share"].mean())
        for case, own in cases
        if len(own) >= _LEAST_INSTANCES and case[0] != "nothing"
    ]
    table = pd.DataFrame(rows, columns=["part", "kind", "limit", "gain", "low", "high", "share"])
    clarity = (table["gain"] / (table["high"] - table["low"])).fillna(0)
    return table.loc[clarity.sort_values(ascending=False, kind="stable").index]


def reworded(claims: pd.DataFrame) -> pd.DataFrame:
    """The claims in today's words, which are made from the verdicts that ship with mlift."""
    words = pd.concat(published_claims().values()).set_index("id")[["statement", *Words._fields]]
    return (
        claims.drop(columns=["statement", "paper"])
        .join(words, on="id")
        .fillna(dict.fromkeys(words, ""))
    )


def pages(results: Path = KEPT) -> dict[Path, str]:
    tables = {path.stem: pd.read_csv(path) for path in results.glob("*.csv")}
    tables["claims"] = reworded(tables["claims"])
    claims = tables["claims"].set_index("id")

    def measured(name: str, verdict: str | None = None) -> str:
        """A claim's estimate. Text that rests on a verdict names it, and so cannot outlive it."""
        claim = claims.loc[name]
        if verdict not in (None, claim["verdict"]):
            raise SystemExit(f"{name} is now {claim['verdict']}: revise docs/templates/.")
        return as_interval(claim["measured"], claim["low"], claim["high"])

    def rounded(name: str, verdict: str | None = None) -> str:
        """The same to two digits, for a sentence that needs no interval."""
        measured(name, verdict)
        return brief(claims.loc[name, "measured"])

    def verdict_of(name: str, verdict: str) -> str:
        measured(name, verdict)
        return verdict

    def marked(verdict: str) -> str:
        return {"differs": "**differs**", "inconclusive": "*inconclusive*"}.get(verdict, verdict)

    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader([DOCS / "templates", results]),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        keep_trailing_newline=True,
    )
    templates.globals |= tables | {
        "measured": measured,
        "rounded": rounded,
        "verdict_of": verdict_of,
        "interval": as_interval,
    }
    templates.globals |= {
        "brief": brief,
        "effects": effects(tables["ablation"]),
        "estimate": estimate,
        "families": FAMILIES,
        "solvers": SOLVERS,
        "log": math.log,
        "dictionary": dictionary(),
        "of_the_paper": OF_THE_PAPER,
        "objective": objective,
        "sections": SECTIONS,
        "readings_in_words": READINGS,
        "verdicts": VERDICTS,
        "processors": {name: one["processor"] for name, one in manifests_of("paper").items()},
    }
    templates.filters |= {"marked": marked, "cell": as_cell}

    def with_part(page: Path, name: str) -> str:
        part = templates.get_template(name).render(page="docs/results.md")
        return _GENERATED.sub(lambda _: part, page.read_text(encoding="utf-8"))

    whole = ["results.md", "controls.md", "beyond.md", "benchmarks.md", "columns.md"]
    parts = {DOCS.parent / "README.md": "findings.md", DOCS / "experiments.md": "public_files.md"}
    parts[DOCS / "workflow.md"] = "schedule.md"
    return (
        {DOCS / name: templates.get_template(name).render() for name in whole}
        | {page: with_part(page, name) for page, name in parts.items()}
        | {KEPT / "claims.csv": as_csv(tables["claims"][COLUMNS])}
    )


def draw_tutorial(folder: Path) -> None:
    text = (DOCS / "tutorial.md").read_text(encoding="utf-8")
    with contextlib.chdir(folder):
        exec("\n".join(re.findall(r"^```python\n(.*?)^```", text, re.DOTALL | re.MULTILINE)), {})


if __name__ == "__main__":
    if sys.argv[1:] == ["tutorial"]:
        draw_tutorial(DOCS / "tutorial")
    elif len(sys.argv) > 1:
        take(Path(sys.argv[1]))
    for page, text in pages().items():
        write_text(page, text)
