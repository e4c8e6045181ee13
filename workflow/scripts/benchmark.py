from mlift.figures import benchmark, style
from mlift.files import write_text
from mlift.studies.steps import step
from mlift.tables import as_markdown, write_csv

with step(snakemake.log[0], snakemake.params.settings) as settings:
    from mlift.benchmarks.suite import run_benchmark  # here, so that a missing peer is explained

    table = run_benchmark(settings)
    write_csv(table, snakemake.output.csv)
    write_text(snakemake.output.markdown, as_markdown(table))
    style.render(benchmark.draw, table, [snakemake.output.png, snakemake.output.pdf])
