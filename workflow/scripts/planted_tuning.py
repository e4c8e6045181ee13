from mlift import store
from mlift.studies.beyond.tuning import tune
from mlift.studies.ensembles import load_by_name
from mlift.studies.steps import step

with step(snakemake.log[0], snakemake.params.settings) as settings:
    instances = load_by_name(snakemake.input, "instances")
    store.save(
        snakemake.output[0], "tuning", settings, tune(settings, instances, snakemake.threads)
    )
