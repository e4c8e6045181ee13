from mlift import store
from mlift.studies.custom.instances import as_ensemble
from mlift.studies.steps import step

with step(snakemake.log[0], snakemake.params.settings) as settings:
    store.save(snakemake.output[0], "instances", settings, as_ensemble(settings))
