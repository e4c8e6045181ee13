from mlift import store
from mlift.cli.script import job
from mlift.studies.custom.summary import summarise
from mlift.studies.ensembles import load_runs

with job(snakemake) as settings:
    ground_states = store.load(snakemake.input.ground_states, "ground_states")["table"]
    summary = summarise(settings, load_runs(snakemake.input.runs), ground_states)
    store.save(snakemake.output[0], "summary", settings, summary)
