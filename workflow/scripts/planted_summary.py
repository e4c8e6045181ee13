from mlift import store
from mlift.studies.beyond.summary import summarise_planted
from mlift.studies.ensembles import load_choices, load_runs
from mlift.studies.steps import step

with step(snakemake.log[0], snakemake.params.settings) as settings:
    runs, choices = load_runs(snakemake.input.runs), load_choices(snakemake.input.tuned)
    store.save(snakemake.output[0], "summary", settings, summarise_planted(runs, choices))
