"""What ships with the package of our run at the paper's sizes."""

from pathlib import Path

from mlift.studies.registry import WITH_CLAIMS

DATA = Path(__file__).parents[1] / "data"
PUBLISHED = DATA / "published"  # laid out like a results folder


def published_studies() -> list[str]:
    return [name for name in WITH_CLAIMS if (PUBLISHED / "verdicts" / f"{name}.h5").is_file()]


def is_shipped(name: str) -> bool:
    """Of a file of results. Of ground states, only those of whole studies ship."""
    folder, *rest = name.split("/")
    return folder in ("measurements", "verdicts") or (folder == "ground_states" and len(rest) == 1)


def starting_files() -> list[str]:
    """The shipped files from which the target `published` makes all others."""
    shipped = (path.relative_to(PUBLISHED).as_posix() for path in PUBLISHED.rglob("*.h5"))
    return sorted(name for name in shipped if not name.startswith("verdicts/"))
