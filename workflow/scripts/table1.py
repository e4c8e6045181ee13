from mlift import store
from mlift.figures import table1
from mlift.files import write_text
from mlift.studies.steps import step
from mlift.tables import write_csv

with step(snakemake.log[0], snakemake.params.settings) as settings:
    summary = store.load(snakemake.input[0], "summary")
    write_csv(summary["table1"], snakemake.output.csv)
    write_csv(summary["speed_ups"], snakemake.output.every_size)
    write_text(snakemake.output.markdown, table1.markdown(summary["table1"]))
    write_text(snakemake.output.latex, table1.latex(summary["table1"]))
