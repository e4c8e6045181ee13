from mlift import store
from mlift.cli.script import job
from mlift.figures import table1
from mlift.files import write_text
from mlift.tables import write_csv

with job(snakemake) as settings:
    table = store.load(snakemake.input[0], "summary", only=["table1"])["table1"]
    write_csv(table, snakemake.output.csv)
    write_text(snakemake.output.markdown, table1.markdown(table))
    write_text(snakemake.output.latex, table1.latex(table))
