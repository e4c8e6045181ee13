"""`mlift verify`: what it checks, and what it says."""

import math
import time
from collections.abc import Iterator
from pathlib import Path

from mlift.compiled.threads import available_threads
from mlift.errors import InputError, require_choice, require_count, require_finite, require_seed
from mlift.pipeline.presets import PRESETS, load_preset
from mlift.problems.notes import counted
from mlift.seeds import fresh_seed
from mlift.studies.registry import STUDIES, WITH_CLAIMS
from mlift.verifying.folders import Comparison, compare
from mlift.verifying.manifests import Manifest, manifests_of, other_versions

_FILES_NAMED, _PIECES_NAMED = 3, 20


def run_verify(
    preset: str,
    minutes: float | None,
    seed: int | None,
    pieces: int | None,
    piece: str | None = None,
) -> bool:
    """Whether all agrees."""
    require_choice("--preset", preset, PRESETS)
    if minutes is None and (seed, pieces) != (None, None):
        raise InputError("--seed and --pieces choose a sample, and so need --minutes")
    if None not in (piece, minutes):
        raise InputError("give either --piece or --minutes")
    manifests = manifests_of(preset)
    if unknown := [study for study in WITH_CLAIMS if study not in manifests]:
        print(f"Not checked, since this copy of mlift has no manifest of it: {', '.join(unknown)}")
    if piece is not None:
        agrees = _check_piece(preset, manifests, piece)
    elif minutes is None:
        agrees = _check_folder(preset, manifests)
    else:
        agrees = _check_sample(
            preset, manifests, minutes, fresh_seed() if seed is None else seed, pieces
        )
    if not agrees and (others := other_versions(manifests)):
        print(f"These versions differ from the manifest's too: {'; '.join(others)}.")
    elif not agrees:
        print("The versions of the packages are those of the manifest.")
    return agrees


def _check_folder(preset: str, manifests: dict[str, Manifest]) -> bool:
    results = Path("results", preset)
    if not results.is_dir():
        raise InputError(
            f"there is nothing to compare: {results} does not exist. Build it with "
            f"`mlift reproduce --preset {preset}`, or add --minutes 5 to compute a sample."
        )
    studies = compare(results, manifests)
    for study, comparison in studies.items():
        print(f"{study:<7}", *_lines_on(comparison), sep=" ")
    agreeing = sum(len(one.agreeing) for one in studies.values())
    if differing := sum(len(one.differing) for one in studies.values()):
        print(f"{results} does not match its manifest, in {counted(differing, 'file')}.")
    else:
        print(f"{results} matches its manifest, in all {counted(agreeing, 'file')} built so far.")
    return not differing


def _lines_on(comparison: Comparison) -> Iterator[str]:
    agreeing, differing, missing = comparison
    if not agreeing and not differing:
        yield "is not built yet"
        return
    yield f"{len(agreeing)} of {len(agreeing) + len(differing) + len(missing)} files agree"
    for name, datasets in differing.items():
        yield f"\n  differs: {name} ({', '.join(datasets)})"
    if missing:
        more = f" and {len(missing) - _FILES_NAMED} more" * (len(missing) > _FILES_NAMED)
        yield f"\n  not built yet: {', '.join(missing[:_FILES_NAMED])}{more}"


def _check_piece(preset: str, manifests: dict[str, Manifest], name: str) -> bool:
    """A name that is not whole lists the pieces whose names have all its words."""
    from mlift.verifying import pieces as verified  # slow to import

    pieces, words = verified.pieces_in(manifests), name.replace(",", " ").split()
    fitting = [one for one in pieces if one.name == name] or [
        one for one in pieces if all(word in one.name for word in words)
    ]
    if not fitting:
        raise InputError(f"--piece: no piece is called {name!r}. Give a study to see some names.")
    if len(fitting) > 1:
        longest = sorted(fitting, key=lambda one: -one.seconds)[:_PIECES_NAMED]
        listed = "".join(f"\n  {one.name}  (about {one.seconds:.3g} s)" for one in longest)
        raise InputError(f"--piece: {len(fitting):,} pieces fit {name!r}. The longest are:{listed}")
    (one,) = fitting
    print(f"Computing {one.name} again. It took us about {one.seconds:.3g} s.", flush=True)
    agrees = verified.agrees(one, verified.planned(one.study, load_preset(preset)))
    print("It agrees." if agrees else f"differs: {one.name}")
    return agrees


def _check_published(manifests: dict[str, Manifest]) -> int:
    """The number of files that differ."""
    from mlift.verifying.published import compare_published  # slow to import

    print("Checking the published files and solutions, and fitting and judging them again.")
    differing = 0
    for study, manifest in manifests.items():
        comparison = compare_published(STUDIES[study], manifest, load_preset("paper"))
        print(f"{study:<7}", *_lines_on(comparison), sep=" ", flush=True)
        differing += len(comparison.differing)
    return differing


def _check_sample(
    preset: str, manifests: dict[str, Manifest], minutes: float, seed: int, count: int | None
) -> bool:
    require_finite("--minutes", minutes, positive=True)
    require_seed(seed)
    if count is not None:
        require_count("--pieces", count)
    from mlift.verifying.sampling import Sample  # slow to import

    started = time.monotonic()
    files = _check_published(manifests) if preset == "paper" else 0
    sample, checked, differing = Sample(manifests, seed, minutes), [], 0
    extent = counted(count, "piece") if count else f"about {minutes:g} min"
    print(
        f"Computing a random sample of the {preset} run again from its seed: {extent}.", flush=True
    )
    for one, agrees in sample.check(load_preset(preset), available_threads(), count, started):
        checked.append(one)
        if not agrees:
            differing += 1
            print(f"differs: {one.name}", flush=True)
    for study, step in dict.fromkeys((one.study, one.step) for one in sample.pieces):
        done, total = (
            sum(one[:2] == (study, step) for one in some) for some in (checked, sample.pieces)
        )
        print(f"{study:<7} {step}: checked {done:,} of {total:,}")
    seconds, whole = (math.fsum(one.seconds for one in some) for some in (checked, sample.pieces))
    share = seconds / whole if whole else len(checked) / len(sample.pieces)  # all too quick to time
    print(
        f"That is {len(checked):,} of {len(sample.pieces):,} pieces, and about {share:.1%} of "
        "the time that all would take."
    )
    if left_out := len(sample.pieces) - len(sample.order):
        print(f"The {left_out:,} pieces of over {sample.longest:.2g} s each need --piece.")
    print(
        f"To repeat this sample: mlift verify --preset {preset} --minutes {minutes:g} "
        f"--seed {seed} --pieces {len(checked)}"
    )
    if files:
        print(f"What we publish differs in {counted(files, 'file')}.")
    if differing:
        print(f"The sample differs in {counted(differing, 'piece')}.")
    if agrees := not (files or differing):
        print("All agree.")
    return agrees
