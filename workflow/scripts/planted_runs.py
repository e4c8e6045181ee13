from mlift import store
from mlift.studies.beyond.recovery import run
from mlift.studies.ensembles import load_by_name, load_choices
from mlift.studies.steps import step

with step(snakemake.log[0], snakemake.params.settings) as settings:
    instances = load_by_name(snakemake.input.instances, "instances")
    runs = run(settings, instances, load_choices(snakemake.input.tuned), snakemake.threads)
    store.save(snakemake.output[0], "runs", settings, runs)
