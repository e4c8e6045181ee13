import re
import subprocess
import sys

import pandas as pd
import pytest
from project import Project, differing

import mlift
from mlift.analysis.elimination import exact_ground_state
from mlift.artifacts import store
from mlift.studies.mis import summary as mis_summary
from mlift.studies.ott import summary as ott_summary


def test_smoke_gives_every_figure_and_claim(finished):
    outputs = finished.outputs()
    controls = ["wirings", "schedules", "windows", "variants", "kicks", "fields"]
    for figure in [*(f"figure{n}" for n in (1, 2, 3, 4, 5, 7, 8, 9)), *controls]:
        assert outputs[f"figures/{figure}.png"].startswith(b"\x89PNG")
        assert outputs[f"figures/{figure}.pdf"].startswith(b"%PDF")
        assert len(pd.read_csv(finished.results / "tables" / f"{figure}.csv")) > 3
    claims = pd.read_csv(finished.results / "tables" / "claims.csv")
    assert " ".join(claims) == "id statement paper measured low high verdict kind reading"
    assert set(claims["reading"]) == {"printed", "authors", "ours"}
    assert set(claims["kind"]) == {"paper", "control", "check"}
    assert claims["id"].is_unique
    assert {"quench.optimal_width", "quench.exponent", "quench.drift", "ott.rrg.quench"} < set(
        claims["id"]
    )
    at_other_sizes = claims[claims["id"].str.match("quench|ott|mis")]
    assert (at_other_sizes["verdict"] == "inconclusive").all()
    assert at_other_sizes["statement"].str.contains("he paper (?:has|does not quote)").all()


def test_the_summaries_of_the_last_release_can_still_be_made_in_one_call(finished):
    def load(name):
        return mlift.load(finished.results / f"{name}.h5")

    sets, spins = load("measurements/mis"), load("measurements/ott")
    runs, readings = (spins[name].drop(columns="ground") for name in ("runs", "readings"))
    made = {
        "mis": mis_summary.summarise(sets["parameters"], sets["runs"]),
        "ott": ott_summary.summarise({"seed": 1}, runs, [readings], spins["ground_states"]),
    }
    for study, tables in made.items():
        pd.testing.assert_frame_equal(tables["claims"], load(f"summaries/{study}")["claims"])


def test_the_report_has_each_figure_with_the_settings_used(project):
    project.snakemake("--report", "report.html")
    page = (project.folder / "report.html").read_text()
    assert all(f"figure{number}.png" in page for number in (1, 2, 3, 4, 5, 7, 8, 9))
    assert all(table.name in page for table in project.results.glob("tables/*.csv"))
    assert "capped at 50 sweeps" in page
    assert not re.search(r"<(script|link)[^>]*(src|href)=.https?:", page)


@pytest.mark.slow
def test_adding_a_grid_point_leaves_the_other_runs_unchanged(project):
    before = project.outputs()
    project.edit("config/smoke.yaml", "layers: [1, 2, 4]", "layers: [1, 2, 3, 4]")
    project.edit("config/smoke.yaml", "widths: [0.5, 1, 2]", "widths: [0.5, 0.7, 1, 2]")
    scan = project.results / "runs" / "quench" / "scan" / "block_size_1.h5"
    old = store.load(scan, "runs")["table"]
    project.snakemake(str(scan.relative_to(project.folder)), "--cores", "2")
    new = store.load(scan, "runs")["table"]
    assert len(new) > len(old)
    kept = new[(new["layers"] != 3) & (new["width"] != 0.7)].reset_index(drop=True)
    pd.testing.assert_frame_equal(kept, old)
    changed = [f"{stage}/quench/scan/block_size_1.h5" for stage in ("lifts", "runs")]
    records = [f"provenance/{name.replace('.h5', '.json')}" for name in changed]
    assert differing(before, project.outputs()) == sorted([*changed, *records, "index.html"])


def test_a_bad_config_stops_the_workflow_before_any_job(tmp_path):
    project = Project.create(tmp_path)
    output = project.snakemake("--cores", "1", "--config", "quench={widhts: [1]}", succeeds=False)
    assert "quench.widhts: unknown key (did you mean widths?)" in output
    assert "Traceback" not in output
    assert not project.results.exists()


@pytest.mark.slow
def test_the_example_files_pass_through_the_custom_target(tmp_path):
    project = Project.create(tmp_path)
    command = [sys.executable, "-m", "mlift", "reproduce", "custom", "--cores", "2"]
    command += [
        "--configfile",
        "config/custom.yaml",
        "--config",
        "custom={effort: 0.005, widths: [0.2, 2]}",
    ]
    done = subprocess.run(command, cwd=project.folder, check=True, capture_output=True, text=True)
    assert "custom leaves out 2 layers at width 0.2 and drift 0" in done.stdout + done.stderr
    results = project.folder / "results" / "example"
    table = pd.read_csv(results / "tables" / "custom.csv")
    assert table["problem"].tolist() == ["maxcut", "sat", "coloring"]
    cut = mlift.read(project.folder / table["file"][0], "maxcut")
    assert table["best_found"].tolist() == [cut.objective(exact_ground_state(cut.model)), 0, 0]
    assert (table["speed_up_low"] <= table["speed_up"]).all()
    assert (table["speed_up"] <= table["speed_up_high"]).all()
    assert (table["best_width"] == 2).all()
    assert (results / "figures" / "custom_ott.png").is_file()
