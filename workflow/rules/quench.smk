"""The quench study. A scan over widths chooses one, and fresh lifts and runs report it."""


rule quench_scan_lifts:
    input:
        instances=lambda w: instance_files("quench", QUENCH.ensembles_of(w.job)),
    output:
        f"{RESULTS}/lifts/quench/scan/{{job}}.h5",
    log:
        **logs("lifts/quench/scan/{job}"),
    params:
        settings=lambda w: canonical_json(QUENCH.lifts("scan", w.job)),
        code=code_of("quench_lifts"),
    priority: GOES_AHEAD
    resources:
        mem_mb=growing(1000),
        runtime=growing(5),
    conda:
        "../../environment.yml"
    script:
        "../scripts/quench_lifts.py"


use rule quench_scan_lifts as quench_report_lifts with:
    input:
        instances=lambda w: instance_files("quench", QUENCH.ensembles_of(w.job)),
        scan=f"{RESULTS}/runs/quench/scan/{{job}}.h5",
    output:
        f"{RESULTS}/lifts/quench/report/{{job}}.h5",
    log:
        **logs("lifts/quench/report/{job}"),
    params:
        settings=lambda w: canonical_json(QUENCH.lifts("report", w.job)),
        code=code_of("quench_lifts"),


rule quench_runs:
    input:
        instances=lambda w: instance_files("quench", QUENCH.ensembles_of(w.job)),
        lifts=f"{RESULTS}/lifts/quench/{{phase}}/{{job}}.h5",
    output:
        f"{RESULTS}/runs/quench/{{phase}}/{{job}}.h5",
    log:
        **logs("runs/quench/{phase}/{job}"),
    params:
        settings=lambda w: canonical_json(QUENCH.runs(w.phase)),
        code=code_of("quench_runs"),
    threads: lambda w: 4 if QUENCH.is_long(w.phase, w.job) else 1
    priority: GOES_AHEAD
    resources:
        mem_mb=growing(2000),
        runtime=growing(20),
    conda:
        "../../environment.yml"
    script:
        "../scripts/quench_runs.py"


ONE_SIZE = sorted({name for job in QUENCH.one_size_jobs for name in QUENCH.ensembles_of(job)})


rule quench_tables:
    input:
        instances=instance_files("quench", ONE_SIZE),
        references=instance_files("quench", ONE_SIZE, "references"),
        scans=job_files("runs/quench/scan", QUENCH.one_size_jobs),
        runs=job_files("runs/quench/report", QUENCH.one_size_jobs),
    output:
        f"{RESULTS}/summaries/quench/one_size.h5",
    log:
        **logs("summaries/quench/one_size"),
    params:
        settings=canonical_json(QUENCH.one_size),
        code=code_of("quench_tables"),
    priority: SHOWS_RESULTS
    localrule: True
    conda:
        "../../environment.yml"
    script:
        "../scripts/quench_tables.py"


rule quench_summary:
    input:
        runs=job_files("runs/quench/report", QUENCH.jobs),
        ground_states=f"{RESULTS}/ground_states/quench.h5",
    output:
        f"{RESULTS}/summaries/quench.h5",
    log:
        **logs("summaries/quench"),
    params:
        settings=canonical_json(QUENCH.summary),
        code=code_of("quench_summary"),
    priority: SHOWS_RESULTS
    localrule: True
    conda:
        "../../environment.yml"
    script:
        "../scripts/quench_summary.py"


rule schematic:
    output:
        f"{RESULTS}/summaries/schematic.h5",
    log:
        **logs("summaries/schematic"),
    params:
        settings=canonical_json({"seed": CONFIG.seed}),
        code=code_of("schematic"),
    priority: SHOWS_RESULTS
    localrule: True
    conda:
        "../../environment.yml"
    script:
        "../scripts/schematic.py"


rule quench:
    input:
        figure_files("quench"),
        rules.drift_table.output,
        f"{RESULTS}/tables/ground_states_quench.csv",
        f"{RESULTS}/tables/claims_quench.csv",
