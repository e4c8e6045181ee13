from mlift.artifacts import store
from mlift.artifacts.script import job
from mlift.studies.scaling.residuals import run

with job(snakemake) as settings:
    store.save(snakemake.output[0], "runs", settings, run(settings))
