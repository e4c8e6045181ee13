"""The independent-set study. Each algorithm is tuned on some instances and reported on others."""


rule mis_tuning:
    input:
        f"{RESULTS}/instances/mis/tuning.h5",
    output:
        f"{RESULTS}/tuning/mis/{{job}}.h5",
    log:
        **logs("tuning/mis/{job}"),
    params:
        settings=lambda w: canonical_json(MIS.tuning(w.job)),
        code=code_of("mis_tuning"),
    priority: FEEDS_LONG_JOBS
    resources:
        mem_mb=growing(2000),
        runtime=growing(40),
    conda:
        "../../environment.yml"
    script:
        "../scripts/mis_tuning.py"


rule mis_lifts:
    input:
        instances=f"{RESULTS}/instances/mis/report.h5",
        tuned=lambda w: job_files("tuning/mis", MIS.algorithms_of(w.job)),
    output:
        f"{RESULTS}/lifts/mis/report/{{job}}.h5",
    log:
        **logs("lifts/mis/report/{job}"),
    params:
        settings=lambda w: canonical_json(MIS.lifts(w.job)),
        code=code_of("mis_lifts"),
    priority: FEEDS_LONG_JOBS
    resources:
        mem_mb=growing(1500),
        runtime=growing(5),
    conda:
        "../../environment.yml"
    script:
        "../scripts/mis_lifts.py"


rule mis_runs:
    input:
        instances=f"{RESULTS}/instances/mis/report.h5",
        lifts=f"{RESULTS}/lifts/mis/report/{{job}}.h5",
        tuned=lambda w: job_files("tuning/mis", MIS.algorithms_of(w.job)),
    output:
        f"{RESULTS}/runs/mis/report/{{job}}.h5",
    log:
        **logs("runs/mis/report/{job}"),
    params:
        settings=lambda w: canonical_json(MIS.runs(w.job)),
        code=code_of("mis_runs"),
    priority: LONG
    resources:
        mem_mb=growing(2000),
        runtime=growing(20),
    conda:
        "../../environment.yml"
    script:
        "../scripts/mis_runs.py"


rule mis_summary:
    input:
        job_files("runs/mis/report", MIS.jobs),
    output:
        f"{RESULTS}/summaries/mis.h5",
    log:
        **logs("summaries/mis"),
    params:
        settings=canonical_json(MIS.summary()),
        code=code_of("mis_summary"),
    priority: SHOWS_RESULTS
    localrule: True
    conda:
        "../../environment.yml"
    script:
        "../scripts/mis_summary.py"


rule mis:
    input:
        figure_files("mis"),
        rules.thresholds_table.output,
        rules.equal_density_table.output,
        f"{RESULTS}/tables/claims_mis.csv",
