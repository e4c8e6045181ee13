from mlift import store
from mlift.cli.script import job
from mlift.studies.custom.steps import solver_trials, with_budgets
from mlift.studies.ensembles import load_by_name, load_ensembles
from mlift.studies.ott.scan import scan

with job(snakemake) as settings:
    references = load_by_name(snakemake.input.references, "references")
    ensembles = load_ensembles(snakemake.input.instances)
    budgeted = with_budgets(settings, ensembles)
    runs = scan(budgeted, ensembles, references, snakemake.threads, solver_trials)
    store.save(snakemake.output[0], "runs", settings, runs)
