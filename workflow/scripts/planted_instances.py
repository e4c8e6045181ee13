from mlift import store
from mlift.studies.beyond.families import generate
from mlift.studies.steps import step

with step(snakemake.log[0], snakemake.params.settings) as settings:
    store.save(snakemake.output[0], "instances", settings, generate(settings))
