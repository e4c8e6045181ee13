from mlift import store
from mlift.studies.ensembles import load_runs
from mlift.studies.mis.summary import summarise
from mlift.studies.steps import step

with step(snakemake.log[0], snakemake.params.settings) as settings:
    summary = summarise(settings, load_runs(snakemake.input))
    store.save(snakemake.output[0], "summary", settings, summary)
