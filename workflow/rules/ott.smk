"""The OTT study. A scan chooses each point's settings, and fresh lifts and runs report them."""


rule ott_scan:
    input:
        instances=lambda w: instance_files("ott", OTT.ensembles_of(w.job)),
        references=lambda w: instance_files("ott", OTT.ensembles_of(w.job), "references"),
    output:
        f"{RESULTS}/runs/ott/scan/{{job}}.h5",
    log:
        **logs("runs/ott/scan/{job}"),
    params:
        settings=lambda w: canonical_json(OTT.scan(w.job)),
        code=code_of("ott_scan"),
    priority: FEEDS_LONG_JOBS
    resources:
        mem_mb=growing(3000),
        runtime=growing(30),
    conda:
        "../../environment.yml"
    script:
        "../scripts/ott_scan.py"


rule ott_lifts:
    input:
        instances=lambda w: instance_files("ott", OTT.ensembles_of(w.job)),
        scan=f"{RESULTS}/runs/ott/scan/{{job}}.h5",
    output:
        f"{RESULTS}/lifts/ott/report/{{job}}.h5",
    log:
        **logs("lifts/ott/report/{job}"),
    params:
        settings=lambda w: canonical_json(OTT.lifts()),
        code=code_of("ott_lifts"),
    priority: FEEDS_LONG_JOBS
    resources:
        mem_mb=growing(3500),
        runtime=growing(10),
    conda:
        "../../environment.yml"
    script:
        "../scripts/ott_lifts.py"


rule ott_runs:
    input:
        instances=lambda w: instance_files("ott", OTT.ensembles_of(w.job)),
        lifts=f"{RESULTS}/lifts/ott/report/{{job}}.h5",
    output:
        f"{RESULTS}/runs/ott/report/{{job}}.h5",
    log:
        **logs("runs/ott/report/{job}"),
    params:
        settings=lambda w: canonical_json(OTT.runs()),
        code=code_of("ott_runs"),
    priority: LONG
    resources:
        mem_mb=growing(5000),
        runtime=growing(25),
    conda:
        "../../environment.yml"
    script:
        "../scripts/ott_runs.py"


rule ott_readings:
    input:
        lambda w: instance_files("ott", [OTT.readings[w.job]["ensemble"]]),
    output:
        f"{RESULTS}/runs/ott/readings/{{job}}.h5",
    log:
        **logs("runs/ott/readings/{job}"),
    params:
        settings=lambda w: canonical_json(OTT.readings[w.job]),
        code=code_of("ott_readings"),
    resources:
        mem_mb=growing(3000),
        runtime=growing(10),
    conda:
        "../../environment.yml"
    script:
        "../scripts/ott_readings.py"


rule ott_summary:
    input:
        readings=job_files("runs/ott/readings", OTT.readings),
        runs=job_files("runs/ott/report", OTT.jobs),
        ground_states=f"{RESULTS}/ground_states/ott.h5",
    output:
        f"{RESULTS}/summaries/ott.h5",
    log:
        **logs("summaries/ott"),
    params:
        settings=canonical_json({"seed": CONFIG.seed}),
        code=code_of("ott_summary"),
    priority: SHOWS_RESULTS
    localrule: True
    conda:
        "../../environment.yml"
    script:
        "../scripts/ott_summary.py"


rule table1:
    input:
        rules.ott_summary.output,
    output:
        csv=reported("tables/table1.csv", "ott", "figure4"),
        markdown=reported("tables/table1.md", "ott", "figure4"),
        latex=f"{RESULTS}/tables/table1.tex",
    log:
        **logs("tables/table1"),
    params:
        settings="{}",
        code=code_of("table1"),
        config=config,
    priority: SHOWS_RESULTS
    localrule: True
    conda:
        "../../environment.yml"
    script:
        "../scripts/table1.py"


rule ott:
    input:
        figure_files("ott"),
        rules.table1.output,
        rules.speed_ups_table.output,
        rules.readouts_table.output,
        rules.readings_table.output,
        rules.cost_ratios_table.output,
        f"{RESULTS}/tables/ground_states_ott.csv",
        f"{RESULTS}/tables/claims_ott.csv",
