import csv
import json
import os
import signal
import subprocess
import sys

import pytest

from mlift.cli.config_files import load_config
from mlift.errors import InputError

TRIANGLE = "3 3\n1 2 1\n2 3 2\n1 3 4\n"


@pytest.fixture
def solve(tmp_path):
    def solve(*flags, name="graph", content=TRIANGLE, **environment):
        (tmp_path / name).write_text(content)
        command = [sys.executable, "-m", "mlift", "solve", name, "--problem", "maxcut", *flags]
        return subprocess.run(
            command, cwd=tmp_path, capture_output=True, text=True, env=os.environ | environment
        )

    return solve


def test_json_is_one_object_in_the_files_own_terms(solve):
    result = json.loads(solve("--json", "--seed", "5").stdout)
    assert (result["objective"], result["seed"]) == (6, 5)
    assert result["solution"] in ({"1": 1, "2": 1, "3": -1}, {"1": -1, "2": -1, "3": 1})
    assert result["settings"]["layers"] == 1
    assert result["seconds"] > 0


def test_the_summary_names_the_convention_and_says_when_it_compiles(solve, tmp_path):
    first, second = (
        solve("--sweeps", "5", MLIFT_CACHE_DIR=str(tmp_path / "cache")) for _ in range(2)
    )
    assert "rudy file: maximise the total weight" in first.stdout
    assert "objective   6" in first.stdout
    assert "Compiling" in first.stderr
    assert second.stderr == ""


def test_labels_stay_text_in_csv_output(solve, tmp_path):
    solve("--output", "out.csv", "--sweeps", "5", name="g.csv", content='=1+1,"a,é",1\n-3,@x,1\n')
    with (tmp_path / "out.csv").open(encoding="utf-8-sig") as file:
        assert [row["label"] for row in csv.DictReader(file)] == ["'=1+1", "a,é", "-3", "'@x"]


@pytest.mark.parametrize(
    ("flags", "content", "message"),
    [
        ([], "3 3\n1 2 1\n2 9 1\n", "graph, line 3: vertex 9"),
        (["--width", "0"], TRIANGLE, "width must be greater than 0"),
        (["--output", "graph"], TRIANGLE, "would overwrite the problem file"),
        (["--output", "missing/out.csv"], TRIANGLE, "missing or read-only"),
        (["--sweps", "3"], TRIANGLE, "sweps"),
    ],
)
def test_bad_input_exits_with_2_and_one_message(flags, content, message, solve, tmp_path):
    done = solve(*flags, content=content)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr
    assert "Traceback" not in done.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["graph"]


@pytest.mark.parametrize("threads", ["1", "2"])
def test_ctrl_c_prints_the_best_so_far(threads, tmp_path):
    (tmp_path / "graph").write_text(TRIANGLE)
    # The child says when the search has its answer, so that the test needs no clock.
    program = (
        "import signal, sys; from mlift.cli import app, solving; "
        "signal.signal(signal.SIGINT, signal.default_int_handler); "
        "solving.Progress.update = lambda *_, description, **__: description == 'best 6' "
        "and print('found', file=sys.stderr, flush=True); app.main()"
    )
    flags = [
        "solve",
        "graph",
        "--problem",
        "maxcut",
        "--seconds",
        "600",
        "--json",
        "--solver=sa",  # or the triangle is solved at once
        "--threads",
        threads,
    ]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(
        [sys.executable, "-c", program, *flags], cwd=tmp_path, **pipes
    ) as process:
        for _ in range(30):
            next(line for line in process.stderr if b"found" in line)
        process.send_signal(signal.SIGINT)
        result = json.loads(process.communicate(timeout=120)[0])
    assert (process.returncode, result["objective"], result["stopped"]) == (0, 6, "interrupted")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_config_files_are_read_as_people_save_them(encoding, tmp_path):
    (tmp_path / "c.yaml").write_bytes("# Größe\r\nquench:\r\n\tinstances: 4\r\n".encode(encoding))
    assert load_config(str(tmp_path / "c.yaml")) == {"quench": {"instances": 4}}


@pytest.mark.parametrize(
    ("content", "message"),
    [("a: 1\na: 2\n", "line 2: a is given twice"), ("a: 1\nb: [\n", "line 3")],
)
def test_faults_in_config_files_name_their_line(content, message, tmp_path):
    (tmp_path / "c.yaml").write_text(content)
    with pytest.raises(InputError, match=message):
        load_config(str(tmp_path / "c.yaml"))
