"""Every job gets two params, and Snakemake reruns it when either changes.

`settings` is one JSON string that holds the job's own settings and no others. `code` is a digest
of its script and of every mlift module that the script imports.
"""

import mlift
from mlift.seeds import canonical_json
from mlift.sources import source_digest

# Long jobs start first, so that no core waits for the last of them. Results show at once, and
# the quench study, which is short, goes ahead so that there are some to show.
LONG, FEEDS_LONG_JOBS, GOES_AHEAD, SHOWS_RESULTS = 1, 2, 3, 4


def priority_of_study(wildcards):
    return GOES_AHEAD if wildcards.study == "quench" else FEEDS_LONG_JOBS


def code_of(script):
    return source_digest(WORKFLOW / "scripts" / f"{script}.py")


def code_of_figure(name):
    drawing = Path(mlift.__file__).parent / "figures" / f"{name}.py"
    return code_of("figure") + source_digest(drawing)


def reported(path, category, caption):
    """An output that `snakemake --report` shows, with the settings in its caption."""
    return report(
        f"{RESULTS}/{path}",
        caption=str(WORKFLOW / "report" / f"{caption}.rst"),
        category=category,
        labels={"result": Path(path).name},
    )


def instance_files(study, ensembles=None, stage="instances"):
    names = PLANS[study].ensembles if ensembles is None else ensembles
    return [f"{RESULTS}/{stage}/{study}/{name}.h5" for name in names]


def figure_files(study):
    names = [name for name, (home, _) in FIGURES.items() if home == study]
    return [getattr(rules, name).output for name in names]


def runs_on_user_files(wildcards):
    if not CUSTOM.jobs:
        raise SystemExit("mlift: custom.problems lists no files: see config/custom.yaml")
    return expand(rules.custom_runs.output, job=CUSTOM.jobs)
