from mlift import store
from mlift.studies.custom.summary import summarise
from mlift.studies.steps import step
from mlift.tables import write_csv

with step(snakemake.log[0], snakemake.params.settings) as settings:
    runs = [store.load(path, "runs", only=["table"]) for path in snakemake.input.runs]
    ground_states = store.load(snakemake.input.ground_states, "ground_states", only=["table"])
    summary = summarise(settings, runs, ground_states)
    store.save(snakemake.output.summary, "summary", settings, summary)
    write_csv(summary["speed_ups"], snakemake.output.speed_ups)
