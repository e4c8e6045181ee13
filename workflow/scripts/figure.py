from importlib import import_module

from mlift import store
from mlift.cli.script import job
from mlift.figures.style import render
from mlift.tables import write_csv

with job(snakemake) as settings:
    name = settings["figure"]
    data = store.load(snakemake.input[0], "summary", only=[name])[name]
    # Imported by name, so that no other figure is part of this job's code.
    draw = import_module(f"mlift.figures.{name}").draw
    render(draw, data, [snakemake.output.png, snakemake.output.pdf])
    write_csv(data, snakemake.output.data)
