from mlift import store
from mlift.cli.script import job
from mlift.studies.custom.instances import as_ensemble

with job(snakemake) as settings:
    store.save(snakemake.output[0], "instances", settings, as_ensemble(settings))
