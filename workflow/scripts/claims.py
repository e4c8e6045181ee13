import pandas as pd

from mlift import store
from mlift.studies.steps import step
from mlift.tables import write_csv

with step(snakemake.log[0], snakemake.params.settings) as settings:
    claims = [store.load(path, "summary", only=["claims"])["claims"] for path in snakemake.input]
    write_csv(pd.concat(claims), snakemake.output[0])
