"""The OTT study. A scan chooses each point's settings, and fresh lifts and runs report them."""


rule ott_scan:
    input:
        instances=lambda w: instance_files("ott", OTT.ensembles_of(w.job)),
        references=lambda w: instance_files("ott", OTT.ensembles_of(w.job), "references"),
    output:
        f"{RESULTS}/runs/ott/scan/{{job}}.h5",
    log:
        f"{RESULTS}/logs/runs/ott/scan/{{job}}.log",
    params:
        settings=lambda w: canonical_json(OTT.scan(w.job)),
        code=code_of("ott_scan"),
    priority: FEEDS_LONG_JOBS
    resources:
        mem_mb=3000,
        runtime=30,
    conda:
        "../../environment.yml"
    script:
        "../scripts/ott_scan.py"


rule ott_lifts:
    input:
        instances=lambda w: instance_files("ott", OTT.ensembles_of(w.job)),
        scan=rules.ott_scan.output[0],
    output:
        f"{RESULTS}/lifts/ott/report/{{job}}.h5",
    log:
        f"{RESULTS}/logs/lifts/ott/report/{{job}}.log",
    params:
        settings=lambda w: canonical_json(OTT.lifts()),
        code=code_of("ott_lifts"),
    priority: FEEDS_LONG_JOBS
    resources:
        mem_mb=3500,
        runtime=10,
    conda:
        "../../environment.yml"
    script:
        "../scripts/ott_lifts.py"


rule ott_runs:
    input:
        instances=lambda w: instance_files("ott", OTT.ensembles_of(w.job)),
        lifts=rules.ott_lifts.output[0],
    output:
        f"{RESULTS}/runs/ott/report/{{job}}.h5",
    log:
        f"{RESULTS}/logs/runs/ott/report/{{job}}.log",
    params:
        settings=lambda w: canonical_json(OTT.runs()),
        code=code_of("ott_runs"),
    priority: LONG
    resources:
        mem_mb=5000,
        runtime=25,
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
        f"{RESULTS}/logs/runs/ott/readings/{{job}}.log",
    params:
        settings=lambda w: canonical_json(OTT.readings[w.job]),
        code=code_of("ott_readings"),
    resources:
        mem_mb=3000,
        runtime=10,
    conda:
        "../../environment.yml"
    script:
        "../scripts/ott_readings.py"


rule ott_summary:
    input:
        readings=expand(rules.ott_readings.output, job=OTT.readings),
        runs=expand(rules.ott_runs.output, job=OTT.jobs),
        ground_states=f"{RESULTS}/ground_states/ott.h5",
    output:
        f"{RESULTS}/summaries/ott.h5",
    log:
        f"{RESULTS}/logs/summaries/ott.log",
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
        f"{RESULTS}/logs/tables/table1.log",
    params:
        settings="{}",
        code=code_of("table1"),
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
        f"{RESULTS}/tables/ground_states_ott.csv",
        f"{RESULTS}/tables/claims_ott.csv",
