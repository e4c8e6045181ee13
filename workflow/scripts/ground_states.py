from mlift import store
from mlift.studies.ensembles import load_by_name, load_ensembles
from mlift.studies.ground_states import aggregate
from mlift.studies.steps import step

with step(snakemake.log[0], snakemake.params.settings) as settings:
    references = load_by_name(snakemake.input.references, "references")
    runs = (store.load(path, "runs", only=["records"]) for path in snakemake.input.runs)
    states = aggregate(load_ensembles(snakemake.input.instances), references, runs)
    store.save(snakemake.output[0], "ground_states", settings, states)
