from mlift import store
from mlift.studies.beyond.landscape import count
from mlift.studies.steps import step

with step(snakemake.log[0], snakemake.params.settings) as settings:
    store.save(snakemake.output[0], "runs", settings, count(settings, snakemake.threads))
