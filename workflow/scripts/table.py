import pandas as pd

from mlift import store
from mlift.cli.script import job
from mlift.tables import write_csv

with job(snakemake) as settings:
    kind, name = settings["kind"], settings["table"]
    parts = [store.load(path, kind, only=[name])[name] for path in snakemake.input]
    write_csv(pd.concat(parts), snakemake.output[0])
