from mlift import store
from mlift.studies.cavity.lifts import draw
from mlift.studies.ensembles import load_problems
from mlift.studies.lifts import pack_lifts
from mlift.studies.steps import step

with step(snakemake.log[0], snakemake.params.settings) as settings:
    lifts = draw(settings, load_problems(snakemake.input[0]))
    store.save(snakemake.output[0], "lifts", settings, pack_lifts(lifts))
