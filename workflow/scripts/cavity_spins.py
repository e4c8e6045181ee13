from mlift import store
from mlift.studies.cavity.spins import run
from mlift.studies.ensembles import load_problems
from mlift.studies.steps import step

with step(snakemake.log[0], snakemake.params.settings) as settings:
    lifts = store.load(snakemake.input.lifts, "lifts")
    runs = run(settings, load_problems(snakemake.input.instances), lifts)
    store.save(snakemake.output[0], "runs", settings, runs)
