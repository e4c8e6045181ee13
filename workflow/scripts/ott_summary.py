from mlift import store
from mlift.studies.ott.summary import summarise
from mlift.studies.steps import step

with step(snakemake.log[0], snakemake.params.settings) as settings:
    runs = [store.load(path, "runs", only=["table"]) for path in snakemake.input.runs]
    ground_states = store.load(snakemake.input.ground_states, "ground_states", only=["table"])
    store.save(snakemake.output[0], "summary", settings, summarise(settings, runs, ground_states))
