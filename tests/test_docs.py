import re
import runpy
import shlex
import shutil
import subprocess
import sys

import pandas as pd
import pytest
import yaml
from manual import PAGES, PYTHON, found
from project import ROOT

import mlift
from mlift.pipeline.page import published_claims, verdict_counts


# The example in workflow.md reads results, so it runs with the workflow's tests.
@pytest.mark.parametrize(
    ("page", "code"), found(PYTHON, [p for p in PAGES if p.stem not in ("workflow", "tutorial")])
)
def test_python_examples_run(page, code):
    exec(compile(code, page.name, "exec"), {})


@pytest.mark.parametrize(("page", "command"), found(r"^(?:\.venv/bin/)?(mlift solve [^#\n]*)"))
def test_solve_examples_run(page, command):
    done = subprocess.run(
        [sys.executable, "-m", *shlex.split(command)], cwd=ROOT, capture_output=True
    )
    assert b"objective" in done.stdout, done.stderr


@pytest.mark.parametrize(("page", "target"), found(r"\]\(([^)#]+)"))
def test_links_lead_somewhere(page, target):
    assert (page.parent / target).exists()


def test_the_reference_lists_every_public_name():
    listed = re.findall(r"^::: .*\.(\w+)$", (ROOT / "docs" / "reference.md").read_text(), re.M)
    assert set(listed) == {*mlift.__all__, *mlift.cavity.__all__, "MLayerSampler"} - {"cavity"}


def test_the_page_on_experiments_shows_the_example_that_is_tested():
    page, examples = (ROOT / "docs" / "experiments.md").read_text(), ROOT / "config" / "examples"
    assert re.search(PYTHON, page, re.M)[1] in (examples / "wishart.py").read_text()
    config = (examples / "wishart.yaml").read_text().replace("config/examples/", "")
    assert yaml.safe_load(re.search(r"```yaml\n(.*?)```", page, re.S)[1]) == yaml.safe_load(config)


def test_the_citation_has_the_version_of_the_package():
    assert yaml.safe_load((ROOT / "CITATION.cff").read_text())["version"] == mlift.__version__


@pytest.fixture(scope="module")
def generator():
    return runpy.run_path(str(ROOT / "docs" / "generate.py"))


def test_the_tutorial_runs_and_draws_the_pictures_that_it_shows(generator, tmp_path):
    generator["draw_tutorial"](tmp_path)
    shown = re.findall(r"\]\(tutorial/(.*)\)", (ROOT / "docs" / "tutorial.md").read_text())
    assert sorted(path.name for path in tmp_path.iterdir()) == sorted(shown) != []


def test_generated_pages_keep_step_with_the_tables(generator):
    for page, text in generator["pages"]().items():
        assert page.read_text() == text, "run docs/generate.py"


def test_every_claim_of_the_paper_that_is_not_reproduced_is_explained():
    """A sentence that quotes a claim with its verdict stops the page if that verdict changes."""
    claims = pd.read_csv(ROOT / "docs" / "results" / "claims.csv").query("kind == 'paper'")
    template = (ROOT / "docs" / "templates" / "results.md").read_text()
    explained = set(re.findall(r'\("([\w.]+)", "(?:differs|inconclusive)"\)', template))
    assert explained >= set(claims.loc[claims["verdict"] != "reproduced", "id"])


def test_jobs_share_the_time_in_which_they_run(generator):
    jobs = pd.DataFrame({"started": [100, 0, 2, 8], "seconds": [5, 10, 3, 4]})
    assert generator["shares_of_time"](jobs).tolist() == [5, 7.5, 1.5, 3]


def test_one_study_renews_its_own_rows_and_no_others(tmp_path):
    docs = shutil.copytree(ROOT / "docs", tmp_path / "docs")
    shutil.copy(ROOT / "README.md", tmp_path)
    claims, costs = (pd.read_csv(docs / "results" / f"{name}.csv") for name in ("claims", "costs"))
    claims.loc[claims["id"] == "ott.rrg.quench", "measured"] = 7.125
    costs.loc[costs["study"] == "ott", costs.columns[1:]] = [1, 0.67, 2, 2, 300, 0]
    run = tmp_path / "run"
    for folder in ("tables", "logs"):
        (run / folder).mkdir(parents=True)
    claims[claims["id"].str.startswith("ott")].to_csv(run / "tables/claims_ott.csv", index=False)
    for name in ("ott", "mis", "figure4"):  # mis has begun, and has no claims yet
        (run / f"logs/{name}.log").write_text(
            'costs: {"started": 0, "seconds": 120, "cpu_seconds": 120, "megabytes": 300}\n'
        )

    subprocess.run([sys.executable, docs / "generate.py", run], check=True)

    pd.testing.assert_frame_equal(pd.read_csv(docs / "results" / "claims.csv"), claims)
    pd.testing.assert_frame_equal(pd.read_csv(docs / "results" / "costs.csv"), costs)
    assert "factor 7.1 on 3-regular graphs" in (tmp_path / "README.md").read_text()


def test_each_claim_has_one_row_on_the_page_of_its_kind():
    pages = {"paper": "results", "control": "controls", "check": "controls", "beyond": "beyond"}
    texts = {kind: (ROOT / "docs" / f"{name}.md").read_text() for kind, name in pages.items()}
    claims = pd.concat(published_claims().values())
    listed = pd.read_csv(ROOT / "docs" / "results" / "claims.csv")
    assert (
        listed[["id", "verdict"]].to_numpy().tolist()
        == claims[["id", "verdict"]].to_numpy().tolist()
    )
    for claim in claims.itertuples():
        mark = f"\n| {claim.says} |" if claim.kind == "paper" else f"| `{claim.id}` |"
        assert texts[claim.kind].replace("\\|", "|").count(mark) == 1, claim.id


@pytest.mark.parametrize("page", ["results", "controls", "findings"])
def test_no_measurement_is_typed_into_a_page_of_results(page):
    template = (ROOT / "docs" / "templates" / f"{page}.md").read_text()
    prose = re.sub(r"\{\{.*?\}\}|\{%.*?%\}", "", template, flags=re.DOTALL)
    assert re.findall(r"\d[.e]\d", prose) == []


def test_only_the_papers_claims_are_called_reproduced_or_different():
    claims = published_claims()
    assert re.fullmatch(r"\d+ hold, \d+ not found, \d+ open", verdict_counts(claims["beyond"]))
    assert "1 different" in verdict_counts(claims["quench"].query("kind == 'paper'"))
