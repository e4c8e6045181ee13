from mlift import store
from mlift.studies.cavity.summary import summarise
from mlift.studies.ensembles import load_runs
from mlift.studies.steps import step

with step(snakemake.log[0], snakemake.params.settings) as settings:
    summary = summarise(
        load_runs(snakemake.input.populations),
        load_runs([snakemake.input.spins]),
        store.load(snakemake.input.contraction, "runs"),
        store.load(snakemake.input.escape, "runs"),
        load_runs([snakemake.input.covers]),
    )
    store.save(snakemake.output[0], "summary", settings, summary)
