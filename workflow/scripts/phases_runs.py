from mlift import store
from mlift.cli.script import job
from mlift.studies.beyond.phases import run

with job(snakemake) as settings:
    store.save(snakemake.output[0], "runs", settings, run(settings, snakemake.threads))
