"""Holding a results folder against the manifests of its preset."""

from pathlib import Path
from typing import NamedTuple

from mlift.errors import InputError
from mlift.seeds import canonical_json
from mlift.studies.registry import STUDIES
from mlift.studies.study import Study
from mlift.verifying import digests, tables
from mlift.verifying.manifests import Manifest


class Comparison(NamedTuple):
    """Of one study, by the names of its files."""

    agreeing: list[str]
    differing: dict[str, list[str]]  # with the datasets that differ
    missing: list[str]


def compare(results: Path, manifests: dict[str, Manifest]) -> dict[str, Comparison]:
    """Refuses a folder that has none of the files, or any that other settings made."""
    studies = {name: _compare_study(results, STUDIES[name], own) for name, own in manifests.items()}
    if not any(one.agreeing or one.differing for one in studies.values()):
        raise InputError(
            f"there is nothing to compare: {results} has none of this preset's results"
        )
    return studies


def _compare_study(results: Path, study: Study, manifest: Manifest) -> Comparison:
    comparison = Comparison([], {}, [])
    for name in manifest["files"]:
        if not (results / name).exists():
            comparison.missing.append(name)
        elif datasets := _differing_datasets(results, study, name, manifest):
            comparison.differing[name] = datasets
        else:
            comparison.agreeing.append(name)
    sound = set(comparison.agreeing)
    for name, source in tables.sources_of(study).items():
        if not (path := results / "tables" / name).exists() or source.file not in sound:
            continue
        if columns := tables.differing_columns(path, results, source):
            comparison.differing[f"tables/{name}"] = columns
        else:
            comparison.agreeing.append(f"tables/{name}")
    return comparison


def _differing_datasets(results: Path, study: Study, name: str, manifest: Manifest) -> list[str]:
    expected, seed = manifest["files"][name], manifest["seed"]
    differing = digests.differing_in(study, expected, results, name)
    if differing in ([], [digests.UNREADABLE]):
        return differing
    settings = digests.load(results, name, only=[])["parameters"]
    if digests.digest(canonical_json(settings)) != expected["settings"]:
        own = settings["seed"]
        cause = f"the seed {own}, not {seed}" if own != seed else "other settings than the preset's"
        raise InputError(f"{results / name} was made with {cause}, so it cannot be compared")
    return differing
