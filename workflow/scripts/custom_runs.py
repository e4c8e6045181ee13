from mlift import store
from mlift.studies.custom.steps import solver_trials
from mlift.studies.ensembles import load_ensembles
from mlift.studies.ott.runs import run
from mlift.studies.steps import step

with step(snakemake.log[0], snakemake.params.settings) as settings:
    lifts = store.load(snakemake.input.lifts, "lifts")
    ensembles = load_ensembles(snakemake.input.instances)
    runs = run(settings, ensembles, lifts, snakemake.threads, solver_trials)
    store.save(snakemake.output[0], "runs", settings, runs)
