from mlift import store
from mlift.studies.cavity.summary import summarise
from mlift.studies.steps import step
from mlift.tables import write_csv

with step(snakemake.log[0], snakemake.params.settings) as settings:
    populations = [store.load(path, "runs") for path in snakemake.input.populations]
    others = (
        store.load(snakemake.input[name], "runs") for name in ("spins", "contraction", "escape")
    )
    summary = summarise(populations, *others)
    store.save(snakemake.output.summary, "summary", settings, summary)
    write_csv(summary["complexity"], snakemake.output.complexity)
