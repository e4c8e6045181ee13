"""What the rules share.

Every job gets two params. `settings` is one JSON string that holds the job's own settings and no
others. `code` has digests of its script and of every mlift module that the script imports. The job
writes both into its provenance record, and runs again when they no longer match that record.
"""

from mlift.seeds import canonical_json
from mlift.sources import Code

# Long jobs start first, so that no core waits for the last of them. Results show at once, and
# the quench study, which is short, goes ahead so that there are some to show.
LONG, FEEDS_LONG_JOBS, GOES_AHEAD, SHOWS_RESULTS = 1, 2, 3, 4


def priority_of_study(wildcards):
    return GOES_AHEAD if wildcards.study == "quench" else FEEDS_LONG_JOBS


def growing(amount):
    """A retry asks for more, since the last attempt may have run out of memory or time."""
    return lambda wildcards, attempt: amount * attempt


def read_source(path):
    """Through Snakemake's cache, since a module may come from a git URL."""
    with workflow.sourcecache.open(WORKFLOW.join(path)) as file:
        return file.read()


def code_of(script, *further_modules):
    source = read_source(f"scripts/{script}.py")
    return Code.of_script(source, further_modules)._asdict()


def logs(name, results=None):
    """The record counts as a log, so that a storage plugin keeps it and no rule has it as input."""
    results = results or RESULTS
    return {
        "text": f"{results}/logs/{name}.log",
        "provenance": f"{results}/provenance/{name}.json",
    }


def reported(path, category, caption):
    """An output that `snakemake --report` shows. The caption quotes the job's param `config`."""
    return report(
        f"{RESULTS}/{path}",
        caption=f"../report/{caption}.rst",
        category=category,
        labels={"result": Path(path).name},
    )


def job_files(folder, names):
    return [f"{RESULTS}/{folder}/{name}.h5" for name in names]


def instance_files(study, ensembles=None, stage="instances"):
    return job_files(f"{stage}/{study}", PLANS[study].ensembles if ensembles is None else ensembles)


def figure_files(study):
    names = [name for name, (home, _) in FIGURES.items() if home == study]
    return [getattr(rules, name).output for name in names]


def runs_of_cavity_part(wildcards):
    figure, others = CAVITY_PARTS[wildcards.part]
    runs = {name: CAVITY_RUNS[name] for name in others}
    if figure:
        runs["populations"] = job_files("runs/cavity/populations", CAVITY.jobs_of(figure))
    return runs


def user_files(ensembles):
    """They stay where the user has them, whatever storage the results go to."""
    files = (file for name in ensembles for file in CUSTOM.ensembles[name]["files"])
    return [local(file) for file in dict.fromkeys(files)]


def runs_on_user_files(wildcards):
    if not CUSTOM.jobs:
        raise SystemExit("mlift: custom.problems lists no files, and custom.families no family: see config/custom.yaml")
    return job_files("runs/custom/report", CUSTOM.jobs)
