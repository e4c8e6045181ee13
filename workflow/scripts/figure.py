from importlib import import_module

from mlift import store
from mlift.figures.style import render
from mlift.studies.steps import step
from mlift.tables import write_csv

with step(snakemake.log[0], snakemake.params.settings) as settings:
    name = settings["figure"]
    data = store.load(snakemake.input[0], "summary", only=[name])[name]
    # Imported by name, so that no other figure is part of this job's code.
    draw = import_module(f"mlift.figures.{name}").draw
    render(draw, data, [snakemake.output.png, snakemake.output.pdf])
    write_csv(data, snakemake.output.data)
