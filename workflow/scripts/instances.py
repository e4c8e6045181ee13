from mlift import store
from mlift.cli.script import job
from mlift.studies.instances import generate

with job(snakemake) as settings:
    store.save(snakemake.output[0], "instances", settings, generate(settings))
