from mlift import store
from mlift.cli.script import job
from mlift.studies.custom.steps import solver_trials
from mlift.studies.ensembles import load_ensembles
from mlift.studies.ott.runs import run

with job(snakemake) as settings:
    lifts = store.load(snakemake.input.lifts, "lifts")
    ensembles = load_ensembles(snakemake.input.instances)
    runs = run(settings, ensembles, lifts, snakemake.threads, solver_trials)
    store.save(snakemake.output[0], "runs", settings, runs)
