"""Speed against other annealers. Its results are timings, so it is no part of `all`."""


# `benchmark` is a keyword of Snakemake, so the rule gets its name this way.
rule:
    name:
        "benchmark"
    output:
        csv=f"{RESULTS}/tables/benchmark.csv",
        markdown=f"{RESULTS}/tables/benchmark.md",
        png=f"{RESULTS}/figures/benchmark.png",
        pdf=f"{RESULTS}/figures/benchmark.pdf",
        quality=f"{RESULTS}/tables/quality.csv",
        ablation=f"{RESULTS}/tables/ablation.csv",
        drawn=multiext(f"{RESULTS}/figures/quality", ".png", ".pdf"),
    log:
        **logs("benchmark"),
    params:
        settings=canonical_json(CONFIG.benchmark.model_dump() | {"seed": CONFIG.seed}),
        code=code_of("benchmark"),
    threads: lambda _: workflow.cores  # so that no other job runs beside it
    resources:
        mem_mb=growing(4000),
        runtime=growing(120),
    conda:
        "../../environment.yml"
    script:
        "../scripts/benchmark.py"
