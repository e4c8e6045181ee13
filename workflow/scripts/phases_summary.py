from mlift import store
from mlift.studies.beyond.summary import summarise_phases
from mlift.studies.ensembles import load_runs
from mlift.studies.steps import step

with step(snakemake.log[0], snakemake.params.settings) as settings:
    store.save(
        snakemake.output[0], "summary", settings, summarise_phases(load_runs(snakemake.input))
    )
