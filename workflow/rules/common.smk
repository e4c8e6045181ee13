"""What the rules share. Every simulation also depends on the config keys `name` and `seed`."""

import math
from functools import cache, partial
from typing import NamedTuple

from mlift.seeds import canonical_json
from mlift.sources import Code
from mlift.studies import costs
from mlift.studies.parts import module_name
from mlift.studies.splitting import whole

ENVIRONMENT = "../../environment.yml"
# Long jobs start first, so that no core waits for the last of them. Results show at once, and
# the quench study, which is short, goes ahead so that there are some to show.
LONG, FEEDS_LONG_JOBS, GOES_AHEAD, SHOWS_RESULTS = 1, 2, 3, 4


class Folder(NamedTuple):
    """A folder of results. The same rules analyse the config's run and our published one."""

    path: str
    prefix: str  # of the names of its rules
    studies: list[str]


def priority_of_study(wildcards):
    return GOES_AHEAD if wildcards.study == "quench" else FEEDS_LONG_JOBS


def read_source(path):
    """Through Snakemake's cache, since a module may come from a git URL."""
    with workflow.sourcecache.open(WORKFLOW.join(path)) as file:
        return file.read()


@cache
def code_of(script, further_modules):
    """Only when a job needs it, since digesting the whole package takes a second."""
    return Code.of_script(read_source(f"scripts/{script}.py"), further_modules)._asdict()


def recipe(script, settings, *further_modules, cost=None):
    """A job's params. It writes the first two into its provenance record, and runs again when they
    no longer match that record.

    `settings` holds the job's own settings and no others. `code` has digests of its script and of
    every mlift module that this imports or finds by name. `cost` is what `mlift estimate` counts.
    The settings and the cost may be functions, which get the job's wildcards in their order.
    """
    cost = cost or costs.of_script(script)
    return {
        "settings": lambda wildcards: canonical_json(value_of(settings, wildcards)),
        "code": lambda _: code_of(script, further_modules),
        "cost": lambda wildcards: value_of(cost, wildcards).as_job()._asdict(),
    }


def value_of(given, wildcards):
    return given(*wildcards) if callable(given) else given


def collecting(part, design):
    """The params of scripts/measurements.py. The file keeps the `design` for its fits."""
    modules = [module_name(part, name) for name in ("collecting", "columns")]
    return recipe("measurements", {"part": part, "design": design}, *modules)


def asks(cost):
    """What a job asks of a cluster: three times its estimated time and twice its memory, and
    enough besides to compile. A retry asks for more, since the last attempt may have run out."""

    def request(amount):
        return lambda wildcards, attempt: attempt * math.ceil(amount(value_of(cost, wildcards).as_job()))

    return {
        "mem_mb": request(lambda one: 500 + 2 * one.megabytes),
        "runtime": request(lambda one: 2 + 3 * max(one.seconds, one.longest_run) / 60),
    }


def threads_for(cost):
    """A job that could not be cut short enough shares its instances out among threads."""
    return lambda wildcards: 4 if value_of(cost, wildcards).seconds > 60 * CONFIG.job_minutes * 2 else 1


def logs(name, results=None):
    """The record counts as a log, so that a storage plugin keeps it and no rule has it as input."""
    results = results or RESULTS
    return {
        "text": f"{results}/logs/{name}.log",
        "provenance": f"{results}/provenance/{name}.json",
    }


def reported(folder, name, category, caption):
    """An output that `snakemake --report` shows. The caption quotes the job's param `config`,
    which says nothing of the published run."""
    if folder.prefix:
        return f"{folder.path}/{name}"
    labels = {"result": Path(name).name}
    return report(f"{folder.path}/{name}", f"../report/{caption}.rst", category=category, labels=labels)


def job_files(folder, names):
    return [f"{RESULTS}/{folder}/{name}.h5" for name in names]


def instance_files(study, ensembles=None):
    return job_files(f"instances/{study}", PLANS[study].ensembles if ensembles is None else ensembles)


def some_instances(study, ensembles):
    """The input of a job that reads only some instances of these files. That they are made again
    with more is no reason for it to run: its record tells whether its own have changed."""
    by_record = {"PARAMS", "CODE"} & {trigger.name for trigger in workflow.rerun_triggers}
    files = instance_files(study, ensembles)
    return ancient(files) if by_record else files


def instances_of(study):
    """The same as a function of the wildcard `job`."""
    return lambda wildcards: some_instances(study, PLANS[study].ensembles_of(wildcards.job))


def scan_inputs(study):
    """What the scan of a job reads, or a share of that scan."""
    return lambda w: {
        "instances": instances_of(study)(w),
        "references": job_files(f"references/{study}", PLANS[study].references_of(w.job)),
        "earlier": job_files(f"trials/{study}", PLANS[study].shares(w.job).before(w.job)),
    } | (users_dynamics(w) if study == "custom" else {})


def users_dynamics(wildcards):
    """The kernels of a job of `custom`, and the code of any solver that the user wrote."""
    return {
        "kernels": job_files("kernels/custom", CUSTOM.kernels_of(wildcards.job)),
        "solvers": [local(file) for file in CUSTOM.solver_files(wildcards.job)],
    }


def ground_state_inputs(wildcards):
    """Figure 2's ground states are found apart, since it must not wait for the larger sizes."""
    study, ensembles, known = wildcards.scope.partition("/")[0], None, []
    if wildcards.scope == "quench/one_size":
        ensembles = [QUENCH.one_ensemble]
    elif study == "quench":
        ensembles = [name for name in QUENCH.ensembles if name != QUENCH.one_ensemble]
        known = job_files("ground_states", ["quench/one_size"])
    return {
        "instances": instance_files(study, ensembles),
        "references": job_files(f"references/{study}", PLANS[study].reference_files(ensembles)),
        "runs": job_files(f"runs/{study}", PLANS[study].run_files(ensembles)),
        "known": known,
    }


def ensemble_cost(study, ensemble):
    return PLANS[study].ensemble_cost(ensemble)


def reference_cost(study, job):
    return PLANS[study].reference_cost(job)


def ground_state_cost(scope):
    plan = PLANS[scope.partition("/")[0]]
    return costs.of_gathering(map(plan.ensemble_cost, plan.ensembles), len(plan.run_files()))


def results_of(study, folder):
    """What the target of a study makes: all that the rules of analysis.smk give it."""
    return [path for name in ANALYSED[folder.path, study] for path in getattr(rules, name).output]


def flat(part):
    """The name of a part as it stands in those of rules."""
    return "_".join(Path(part).parts)


def enlisted(name, study, folder):
    """The name of a rule in a folder. Its outputs become part of the study's target."""
    ANALYSED[folder.path, study].append(folder.prefix + name)
    return folder.prefix + name


def user_files(ensembles):
    """They stay where the user has them, whatever storage the results go to."""
    files = (file for name in ensembles for file in CUSTOM.ensembles[name]["files"])
    return [local(file) for file in dict.fromkeys(files)]


def runs_on_user_files(wildcards):
    if not CUSTOM.jobs:
        raise SystemExit("mlift: custom.problems lists no files, and custom.families no family: see config/custom.yaml")
    return job_files("runs/custom/report", CUSTOM.split.names())


def at_size(method):
    """A method of the plan for the sets of `scaling`, as a function of the wildcards `size` and `job`."""
    return lambda size, job: getattr(SCALING.sets[int(size)], method)(job)


def sets_files(folder, size, names):
    return job_files(f"{folder}/{SETS.format(size=size)}", names)


def tuned_sets(w):
    return sets_files("tuning", w.size, SCALING.sets[int(w.size)].algorithms_of(w.job))


def reported_graphs(w):
    return some_instances(SETS.format(size=w.size), ["report"])
