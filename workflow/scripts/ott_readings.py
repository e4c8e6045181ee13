from mlift import store
from mlift.studies.ensembles import load_ensembles
from mlift.studies.ott.readings import run
from mlift.studies.steps import step

with step(snakemake.log[0], snakemake.params.settings) as settings:
    runs = run(settings, load_ensembles(snakemake.input), snakemake.threads)
    store.save(snakemake.output[0], "runs", settings, runs)
