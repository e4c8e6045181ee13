"""Nothing is ever stale, and little reruns without need."""

import os
import re
import shutil
import time

import pytest
from project import Project, differing, kill_job, output_of

import mlift

ESCAPE = {f"cavity_escape{step}" for step in ("", "_measurements", "_fits", "_tables")}
ESCAPE |= {"figure8", "kicks", "cavity_verdicts", "cavity_claims", "cavity_summary"}
SOLVE_ONLY = ("tabu", "pooled", "notes")


@pytest.mark.slow
def test_a_killed_job_does_not_pass_old_verdicts_off_as_new(project):
    changed = ("cavity", "--config", "cavity={escape: {starts: 20, beta: 3.5}}")
    project.reproduce("cavity")
    process = project.start_reproducing(*changed)
    kill_job(process, "cavity_escape")
    output = output_of(process, succeeds=False)
    assert "A job of cavity_escape failed" in output
    assert "killed from outside" in output
    assert "cavity.forcing" not in (project.results / "index.html").read_text()
    assert project.planned(*changed) == ESCAPE


@pytest.mark.slow
def test_the_page_names_its_run_and_leaves_out_what_other_settings_made(project):
    output = project.reproduce("figure1", "--config", "seed=7", "cavity={escape: {beta: 3}}")
    page = (project.results / "index.html").read_text()
    for text in (output, page):
        assert f"preset smoke, seed 7 and mlift {mlift.__version__}" in text
        assert "Changed from the preset: cavity.escape.beta." in text
    assert "The claims" not in output
    assert "cavity.forcing" not in page
    assert re.findall(r"<figcaption>Figure (\d)", page) == ["1"]
    assert "<code>verdicts/cavity.h5</code>" in page

    project.snakemake("figure1", "--cores", "1")  # plain Snakemake renews a page that exists
    page = (project.results / "index.html").read_text()
    assert "seed 1" in page
    assert "cavity.forcing" in page


def test_comments_fresh_times_and_edits_to_the_solver_rerun_nothing(project):
    shutil.rmtree(project.folder / ".snakemake")
    sources = [*project.folder.glob("src/**/*.py"), *project.folder.glob("workflow/scripts/*.py")]
    for path in sources:
        text = path.read_text()
        text = re.sub(r'^( *""")(?=[A-Z])', r"\1Reworded. ", text, flags=re.MULTILINE)
        path.write_text(f"# a comment\n{text}\n# and another\n")
        is_solve_only = path.stem in SOLVE_ONLY and path.parent.name != "figures"
        if is_solve_only or path.parent.name in ("formats", "reducing", "solving"):
            path.write_text(path.read_text() + "EDITED = True\n")
    for path in [*project.folder.glob("workflow/rules/*"), *project.folder.glob("config/*.yaml")]:
        path.write_text(path.read_text() + "# a comment\n")
    for age, stage in enumerate(["instances", "lifts", "runs", "measurements", "fits", "figures"]):
        for path in (project.results / stage).rglob("*"):  # as if copied in the worst order
            os.utime(path, (time.time() - 100 * age,) * 2)
    assert "Nothing to be done" in project.snakemake("--cores", "2")


@pytest.mark.slow
def test_editing_a_figure_reruns_only_that_figure(project):
    project.edit(
        "src/mlift/studies/quench/figures/figure2.py", "source block", "block that is read"
    )
    assert project.planned() == {"figure2"}
    assert "reason: its code has changed" in project.snakemake("figure2", "--dry-run")
    assert project.planned("--rerun-triggers", "mtime", "params", "input") == set()


def test_editing_compiled_code_reruns_its_runs(project):
    project.edit("src/mlift/compiled/counters.py", "\nimport ", "\nEDITED = True\nimport ")
    planned = project.planned()
    assert {"quench_runs", "ott_scan", "ott_runs", "figure2"} <= planned
    assert not planned & {"generate_instances", "quench_scan_lifts", "figure1"}


@pytest.mark.slow
def test_code_that_is_edited_during_a_run_is_recorded_as_it_ran(project):
    """The edit comes after the plan and before the job, and is undone afterwards."""
    drawing = project.folder / "src/mlift/studies/quench/figures/figure2.py"
    text = drawing.read_text()
    (project.folder / "edited.py").write_text(text.replace("source block", "block that is read"))
    project.edit(
        "workflow/Snakefile", "onstart:\n", f"onstart:\n    os.rename('edited.py', '{drawing}')\n"
    )
    project.snakemake("figure2", "--force", "--cores", "1")
    drawing.write_text(text)
    assert project.planned() == {"figure2"}


@pytest.mark.parametrize(
    ("deleted", "target", "rules"),
    [
        ("figures/figure4.pdf", "figure4", {"figure4"}),
        ("figures/figure4.pdf", "figure2", set()),
        ("tables/claims.csv", "claims", {"claims"}),
        ("tables/complexity.csv", "all", {"complexity_table"}),
        ("runs/cavity/escape.h5", "results/smoke/runs/cavity/escape.h5", {"cavity_escape"}),
        ("measurements/cavity/escape.h5", "figure8", {"cavity_escape_measurements"}),
        ("measurements/cavity/escape.h5", "figure7", set()),
        ("provenance/runs/cavity/escape.json", "cavity", ESCAPE),
    ],
)
def test_a_target_rebuilds_only_what_it_needs(project, deleted, target, rules):
    (project.results / deleted).unlink()
    assert project.planned(target) == rules


@pytest.mark.slow
def test_damaged_foreign_and_lost_files_are_made_again(project, finished):
    summary = project.results / "summaries" / "schematic.h5"
    summary.write_bytes(summary.read_bytes()[:5000])
    (project.results / "tables" / "thresholds.csv").write_text("from other code")
    (project.results / "provenance" / "tables" / "readings.json").write_text("[")
    for stage in ("instances", "runs", "measurements"):
        (project.results / stage / "cavity" / "covers.h5").unlink()
    project.snakemake("--cores", "2")
    assert differing(project.outputs(), finished.outputs()) == []


@pytest.mark.slow
def test_results_without_records_are_made_again_unless_the_user_vouches(project, finished):
    """Such are the results of earlier releases."""
    shutil.rmtree(project.results / "provenance")
    assert {"generate_instances", "ott_runs", "figure1"} <= project.planned()
    project.reproduce("--touch")
    changed = differing(project.outputs(), finished.outputs())
    # Such a record cannot know which instances its job has read, so it names their whole file.
    assert all(b'"members"' in (finished.results / name).read_bytes() for name in changed)
    assert project.planned() == set()


def test_a_changed_setting_counts_while_its_instances_are_extended(project):
    """The references read only instances that stay, so their own record alone expires them."""
    target = "results/smoke/references/ott/rrg20.h5", "results/smoke/runs/ott/readings/sk.h5"
    project.edit("config/smoke.yaml", "instances: 3\n  lifts", "instances: 4\n  lifts")
    project.edit("config/smoke.yaml", "reference_sweeps: 512", "reference_sweeps: 256")
    assert project.planned(*target) == {"generate_instances", "reference_states", "ott_readings"}


@pytest.mark.slow
def test_a_figure_needs_only_its_own_data(tmp_path):
    project = Project.create(tmp_path)

    def plan(*targets):
        return project.reproduce(*targets, "--preset", "paper", "--dry-run")

    rules = re.findall(r"^(?:local)?rule (\w+):", plan("figure8"), re.MULTILINE)
    own = {f"cavity_escape{step}" for step in ("", "_measurements", "_fits")}
    assert set(rules) == {"generate_instances", *own, "figure8"}
    others = plan("figure7", "figure2", "wirings")
    assert "figure_7" in others
    assert not re.search("figure_9|escape|covers|rrg100", others)


@pytest.mark.slow
def test_a_users_file_counts_by_its_content(tmp_path):
    project = Project.create(tmp_path)
    target = ("results/example/instances/custom/cubic80.txt.h5", "--configfile=config/custom.yaml")
    project.reproduce(*target)
    file = tmp_path / "config" / "examples" / "cubic80.txt"
    file.touch()
    assert "Nothing to be done" in project.reproduce(*target, "--dry-run")
    file.write_text(file.read_text().replace(" -1\n", " -2\n", 1))
    os.utime(file, (0, 0))
    assert "its inputs have changed" in project.reproduce(*target, "--dry-run")
