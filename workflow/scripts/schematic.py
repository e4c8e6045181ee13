from mlift import store
from mlift.studies.quench.schematic import draw_examples
from mlift.studies.steps import step

with step(snakemake.log[0], snakemake.params.settings) as settings:
    store.save(snakemake.output[0], "summary", settings, draw_examples(settings))
