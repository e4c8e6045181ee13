"""Builds studies of a preset in a checkout, and renews what the package ships of them.

`make manifests` and `make results` run it, as: python tools/renew.py PRESET [STUDY...] [flags]
`make analysis` gives `published` as the preset. That makes the fits and verdicts again from the
shipped measurements, and renews only those.
"""

import json
import platform
import re
import shutil
import sys
from functools import partial
from importlib import metadata
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from mlift import __version__
from mlift.artifacts.steps import logged
from mlift.cli.reproducing import run_workflow
from mlift.files import write_text
from mlift.pipeline.config import Config
from mlift.pipeline.hooks import LAUNCH, study_of
from mlift.pipeline.presets import changes_to, workflow_root
from mlift.pipeline.published import PUBLISHED, is_shipped, published_studies
from mlift.studies.registry import STUDIES, WITH_CLAIMS
from mlift.verifying import digests, manifests
from mlift.verifying.manifests import Manifest
from mlift.verifying.pieces import cells_of

_ANALYSIS = ("fits/", "verdicts/", "summaries/")


def renew(preset: str, arguments: list[str]) -> None:
    if not set(arguments) & set(WITH_CLAIMS):
        arguments = [*WITH_CLAIMS, *arguments]
    _build(preset, arguments)
    assert LAUNCH.config is not None
    if changes := changes_to(preset, LAUNCH.config):
        raise SystemExit(f"a manifest needs the preset as it is, but {changes[0]} was changed")
    built = {job.rule.name for job in LAUNCH.workflow.dag.jobs}  # flags may leave a target out
    for study in (study for study in WITH_CLAIMS if study in built):
        logs = _logs_by_file(study, LAUNCH.results)
        seconds = {name: _seconds_of(log) for name, log in logs.items()}
        _write(preset, study, manifest_of(study, LAUNCH.results, seconds, LAUNCH.config))
        if preset == "paper":
            for name in filter(is_shipped, logs):
                _ship(LAUNCH.results, name)
            write_text(workflow_root() / "constraints.txt", _constraints())


def renew_analysis(flags: list[str]) -> None:
    _build("quick", ["published", *flags])
    results = Path("results", "published")
    for study in published_studies():
        manifest = manifests.manifests_of("paper")[study]
        names = [name for name in _logs_by_file(study, results) if name.startswith(_ANALYSIS)]
        files = {n: one for n, one in manifest["files"].items() if not n.startswith(_ANALYSIS)}
        for name in names:
            files[name] = digests.entry_of(STUDIES[study], name, digests.load(results, name))
        _write("paper", study, manifest | {"files": dict(sorted(files.items()))})
        _ship(results, f"verdicts/{study}.h5")


def _build(preset: str, arguments: list[str]) -> None:
    if not run_workflow(preset, arguments, verbose=False):
        raise SystemExit("nothing is renewed, since these flags run no jobs")


def _logs_by_file(study: str, results: Path) -> dict[str, Path]:
    """Only the files of this run's jobs, since the folder may hold others from earlier settings."""
    return {
        Path(job.output[0]).relative_to(results).as_posix(): Path(job.log.text)
        for job in LAUNCH.workflow.dag.jobs
        if len(job.output) == 1
        and job.output[0].endswith(".h5")
        and study_of(job, WITH_CLAIMS) == study
    }


def _seconds_of(log: Path) -> float:
    if not logged("versions", log).items() <= manifests.versions().items():
        raise SystemExit(f"{log} names other versions than are installed: add FLAGS=--forceall")
    return logged("costs", log)["cpu_seconds"]


def manifest_of(study: str, results: Path, seconds: dict[str, float], config: Config) -> Manifest:
    load = partial(digests.load, results)
    files = {name: digests.entry_of(STUDIES[study], name, load(name)) for name in sorted(seconds)}
    origin = {"mlift": __version__, "seed": config.seed, "versions": manifests.versions()}
    origin |= {"processor": _processor(), "seconds": round(sum(seconds.values()))}
    return origin | {"files": files, "pieces": list(cells_of(study, config, load, seconds))}


def _write(preset: str, study: str, manifest: Manifest) -> None:
    """A manifest whose numbers are right stays, or its timings would change every time."""

    def numbers(one: Manifest) -> tuple:
        return one["files"], [row | {"seconds": 0} for row in one["pieces"]], one["versions"]

    path = manifests.path_of(preset, study)
    if not path.exists() or numbers(json.loads(path.read_bytes())) != numbers(manifest):
        path.parent.mkdir(parents=True, exist_ok=True)
        write_text(path, json.dumps(manifest, indent=0) + "\n")
        print(f"Renewed {path}")


def _ship(results: Path, name: str) -> None:
    (PUBLISHED / name).parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(results / name, PUBLISHED / name)


def _constraints() -> str:
    """All that mlift needs, however indirectly, in the installed versions."""
    found: set[str] = set()
    pending = ["mlift"]
    while pending:
        for needed in map(Requirement, metadata.requires(pending.pop()) or []):
            name = canonicalize_name(needed.name)
            if name not in found and (not needed.marker or needed.marker.evaluate({"extra": ""})):
                found.add(name)
                pending.append(name)
    header = f"# The packages of the published run, on Python {platform.python_version()}.\n"
    return header + "".join(f"{name}=={metadata.version(name)}\n" for name in sorted(found))


def _processor() -> str:
    info = Path("/proc/cpuinfo")
    fields = dict(re.findall(r"^(.*?)\s*: (.*)$", info.read_text() if info.exists() else "", re.M))
    if "model name" not in fields:
        return platform.processor() or platform.machine()
    flags = fields.get("flags", "").split()
    vectors = "AVX-512" if "avx512f" in flags else "AVX2" if "avx2" in flags else "no AVX2"
    model = f"family {fields.get('cpu family')}, model {fields.get('model')}"
    return f"{fields['model name']} ({model}, {vectors})"


if __name__ == "__main__":
    if sys.argv[1] == "published":
        renew_analysis(sys.argv[2:])
    else:
        renew(sys.argv[1], sys.argv[2:])
