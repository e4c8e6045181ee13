from mlift import store
from mlift.studies.beyond.summary import summarise_landscape
from mlift.studies.steps import step

with step(snakemake.log[0], snakemake.params.settings) as settings:
    counts = store.load(snakemake.input[0], "runs")
    store.save(
        snakemake.output[0],
        "summary",
        settings,
        summarise_landscape(counts["table"], counts["levels"]),
    )
