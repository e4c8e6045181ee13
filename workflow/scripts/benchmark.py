from mlift.benchmarks.suite import run_benchmark
from mlift.figures import benchmark, quality, style
from mlift.files import write_text
from mlift.studies.steps import step
from mlift.tables import as_markdown, write_csv

with step(snakemake.log[0], snakemake.params.settings) as settings:
    speeds, contests = run_benchmark(settings)
    write_csv(speeds, snakemake.output.csv)
    write_csv(contests, snakemake.output.quality)
    write_text(snakemake.output.markdown, as_markdown(speeds))
    style.render(benchmark.draw, speeds, [snakemake.output.png, snakemake.output.pdf])
    style.render(quality.draw, contests, snakemake.output.drawn)
