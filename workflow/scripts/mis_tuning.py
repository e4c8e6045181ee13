from mlift import store
from mlift.studies.ensembles import load_problems
from mlift.studies.mis.tuning import tune
from mlift.studies.steps import step

with step(snakemake.log[0], snakemake.params.settings) as settings:
    tuned = tune(settings, load_problems(snakemake.input[0]), snakemake.threads)
    store.save(snakemake.output[0], "tuning", settings, tuned)
