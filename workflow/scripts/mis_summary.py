from mlift import store
from mlift.studies.mis.summary import summarise
from mlift.studies.steps import step
from mlift.tables import write_csv

with step(snakemake.log[0], snakemake.params.settings) as settings:
    runs = [store.load(path, "runs", only=["table"]) for path in snakemake.input]
    summary = summarise(settings, runs)
    store.save(snakemake.output.summary, "summary", settings, summary)
    write_csv(summary["thresholds"], snakemake.output.thresholds)
