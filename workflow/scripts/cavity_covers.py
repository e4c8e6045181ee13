from mlift import store
from mlift.studies.cavity.covers import measure
from mlift.studies.ensembles import load_problems
from mlift.studies.steps import step

with step(snakemake.log[0], snakemake.params.settings) as settings:
    runs = measure(settings, load_problems(snakemake.input[0]))
    store.save(snakemake.output[0], "runs", settings, runs)
