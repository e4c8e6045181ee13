"""Compares `solve` with earlier releases, on every kind of the benchmark and on further files.

`make compare` runs it. The versions take turns on the same files with the same seeds, on one core.
It exits with 1 if this checkout is worse than a release on any of them, beyond the noise.
Among so many cases some look worse by chance, so such a case is run again with twice as many new
seeds, and only that second trial counts.
"""

import argparse
import csv
import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from scipy.stats import mannwhitneyu

from mlift.benchmarks.quality import CASES
from mlift.benchmarks.writing import write_model
from mlift.seeds import derive_seed

ROOT = Path(__file__).parents[1]
# It uses only what every release has. Lower scores are better.
_WORKER = """
import json, sys, mlift
path = problem = None
for line in sys.stdin:
    job = json.loads(line)
    if job["path"] != path:
        path, problem = job["path"], mlift.read(job["path"], **job["options"])
    result = mlift.solve(problem, seconds=job["seconds"], seed=job["seed"], threads=1)
    score = result.details.get("log_product", result.objective)
    print(json.dumps([score if problem.scale > 0 else -score, result.seconds]), flush=True)
"""
Case = tuple[str, Path, dict[str, Any]]


def worker_of(release: str | None, folder: Path) -> subprocess.Popen:
    source = ROOT / "src"
    if release:
        archive = subprocess.check_output(["git", "archive", release, "src"], cwd=ROOT)
        (source := folder / release).mkdir(exist_ok=True)
        if not (source := source / "src").exists():  # else its compiled code would expire
            subprocess.run(["tar", "x"], input=archive, cwd=source.parent, check=True)
    pipes: Any = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    environment = os.environ | {"PYTHONPATH": str(source)}
    return subprocess.Popen([sys.executable, "-c", _WORKER], env=environment, **pipes)


def ask(worker: Any, **job: Any) -> list[float]:
    print(json.dumps(job), file=worker.stdin, flush=True)
    return json.loads(worker.stdout.readline())


def generated(folder: Path, only: list[str]) -> Iterator[Case]:
    for number, (kind, (generate, _)) in enumerate(CASES.items()):
        if not only or any(word in kind for word in only):
            model = generate(np.random.default_rng(derive_seed(0, "compare", kind))).model
            yield kind, *write_model(model, folder / str(number))


def listed(index: Path, only: list[str]) -> Iterator[Case]:
    """A table with tabs. Its columns are `file`, `problem`, and any options of `mlift.read`."""
    for row in csv.DictReader(index.read_text().splitlines(), delimiter="\t"):
        name, options = row.pop("file"), {key: value for key, value in row.items() if value}
        options |= {key: json.loads(options[key]) for key in {"colors", "maximize"} & {*options}}
        if not only or any(word in name for word in only):
            yield name, index.parent / name, options


def is_worse(ours: np.ndarray, theirs: np.ndarray) -> bool:
    ours, theirs = (np.round(np.clip(scores, -1e300, 1e300), 6) for scores in (ours, theirs))
    is_above = np.median(ours) > np.median(theirs)
    return bool(is_above and mannwhitneyu(ours, theirs, alternative="greater").pvalue < 0.05)


def trial(name: str, job: dict[str, Any], seeds: range, workers: dict[str, Any]) -> list[str]:
    """Prints a row, and returns the releases that did better than this checkout."""
    answers = [[ask(one, **job, seed=seed) for one in workers.values()] for seed in seeds]
    scores, seconds = np.transpose(answers)
    better = [n for n, own in zip(workers, scores, strict=True) if is_worse(scores[0], own)]
    medians = zip(np.median(scores, axis=1), np.median(seconds, axis=1), strict=True)
    cells = (f"{score:15.9g} {time:4.1f} s" for score, time in medians)
    print(f"{name[-34:]:34}", *cells, *(f"worse than {one}" for one in better), flush=True)
    return better


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("releases", nargs="+", help="commits")
    parser.add_argument("--seconds", type=float, default=2)
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--files", type=Path, help="a table of further files")
    parser.add_argument("--only", nargs="+", default=[], help="words in the names of the cases")
    asked, losses = parser.parse_args(), 0
    (kept := ROOT / ".venv" / "releases").mkdir(parents=True, exist_ok=True)
    workers = {name or "now": worker_of(name, kept) for name in [None, *asked.releases]}
    print(f"{'median score, lower is better':34}", *(f"{name:>22}" for name in workers))
    with tempfile.TemporaryDirectory() as folder:
        files = listed(asked.files, asked.only) if asked.files else []
        for name, path, options in (*generated(Path(folder), asked.only), *files):
            job = {"path": str(path), "options": options, "seconds": asked.seconds}
            for seeds in (range(asked.seeds), range(asked.seeds, 3 * asked.seeds)):
                if not (better := trial(name, job, seeds, workers)):
                    break
            losses += bool(better)
    for worker in workers.values():
        worker.communicate()
    return int(losses > 0)


if __name__ == "__main__":
    sys.exit(main())
