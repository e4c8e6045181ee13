"""The page and the closing lines account for every result that the present run would not make."""

import re

import pytest
from project import Project

from mlift.artifacts.provenance import Recipe, describe, write_record
from mlift.pipeline.stale import Results

TARGET = "results/smoke/instances/mis/report.h5"


@pytest.mark.slow
def test_the_page_lists_every_stale_result_by_folder(tmp_path):
    project = Project.create(tmp_path)
    stale = ["verdicts/mis.h5", "instances/ott/rrg20.h5", "tables/gone.csv", "lifts/{x}/<b>.h5"]
    stale += [f"runs/ott/scan/job@{start}-{start + 40}.h5" for start in range(0, 48000, 40)]
    for name in [*stale, "logs/a.log", "provenance/a.json", "runs/.a.h5.partial", "notes.txt"]:
        (project.results / name).parent.mkdir(parents=True, exist_ok=True)
        (project.results / name).touch()
    assert "Left out: 1,204 files" in project.reproduce(TARGET, "--cores", "1")
    page = project.page()
    listed = re.findall(r"<li><code>(.*?)</code>", page)
    assert sorted(listed) == sorted(name.replace("<b>", "&lt;b&gt;") for name in stale)
    assert "<details><summary><code>runs/ott/scan/</code>: 1,200 files" in page
    assert not list(project.results.rglob("*.lock"))


def test_a_file_is_stale_if_no_job_makes_its_input_any_more(tmp_path):
    """Some rules take any job's name, and leave it to the rule before them to know it."""
    (tmp_path / "elsewhere").mkdir()
    (results := tmp_path / "results").mkdir()
    (results / "runs").symlink_to(tmp_path / "elsewhere")
    (results / "runs" / "loop").symlink_to(tmp_path / "elsewhere")
    source, made = (results / "runs" / name for name in ("source.h5", "made.h5"))
    for path in (source, made):
        path.touch()
    recipe = Recipe("{}", "code", [str(source)], [str(made)], str(tmp_path / "record.json"))
    write_record(recipe, [describe(str(source))])
    found = Results(results, {str(made): recipe}.get).stale()
    assert found == {"runs": ["runs/made.h5", "runs/source.h5"]}
