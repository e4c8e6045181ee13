from mlift import store
from mlift.studies.beyond.phases import run
from mlift.studies.steps import step

with step(snakemake.log[0], snakemake.params.settings) as settings:
    store.save(snakemake.output[0], "runs", settings, run(settings, snakemake.threads))
