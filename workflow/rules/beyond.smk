"""Beyond the paper. Each of its three parts has a summary and a figure of its own name."""


rule planted_instances:
    output:
        f"{RESULTS}/instances/beyond/{{ensemble}}.h5",
    log:
        **logs("instances/beyond/{ensemble}"),
    params:
        settings=lambda w: canonical_json(BEYOND.ensembles[w.ensemble]),
        code=code_of("planted_instances"),
    priority: FEEDS_LONG_JOBS
    resources:
        mem_mb=growing(2000),
        runtime=growing(20),
    conda:
        "../../environment.yml"
    script:
        "../scripts/planted_instances.py"


rule planted_tuning:
    input:
        lambda w: instance_files("beyond", BEYOND.tunings[w.job][0]["ensembles"]),
    output:
        f"{RESULTS}/tuning/beyond/{{job}}.h5",
    log:
        **logs("tuning/beyond/{job}"),
    params:
        settings=lambda w: canonical_json({"seed": CONFIG.seed, "points": BEYOND.tunings[w.job]}),
        code=code_of("planted_tuning"),
    priority: FEEDS_LONG_JOBS
    resources:
        mem_mb=growing(2000),
        runtime=growing(45),
    conda:
        "../../environment.yml"
    script:
        "../scripts/planted_tuning.py"


rule planted_runs:
    input:
        instances=lambda w: instance_files("beyond", BEYOND.ensembles_of(w.job)),
        tuned=lambda w: job_files("tuning/beyond", BEYOND.tunings_of(w.job)),
    output:
        f"{RESULTS}/runs/beyond/planted/{{job}}.h5",
    log:
        **logs("runs/beyond/planted/{job}"),
    params:
        settings=lambda w: canonical_json({"seed": CONFIG.seed, "points": BEYOND.jobs[w.job]}),
        code=code_of("planted_runs"),
    priority: LONG
    resources:
        mem_mb=growing(3000),
        runtime=growing(40),
    conda:
        "../../environment.yml"
    script:
        "../scripts/planted_runs.py"


rule planted_summary:
    input:
        runs=job_files("runs/beyond/planted", BEYOND.jobs),
        tuned=job_files("tuning/beyond", BEYOND.tunings),
    output:
        f"{RESULTS}/summaries/beyond/planted.h5",
    log:
        **logs("summaries/beyond/planted"),
    params:
        settings=canonical_json({"seed": CONFIG.seed}),
        code=code_of("planted_summary"),
    priority: SHOWS_RESULTS
    localrule: True
    conda:
        "../../environment.yml"
    script:
        "../scripts/planted_summary.py"


rule phases_runs:
    output:
        f"{RESULTS}/runs/beyond/phases/{{job}}.h5",
    log:
        **logs("runs/beyond/phases/{job}"),
    params:
        settings=lambda w: canonical_json(BEYOND.phases(w.job)),
        code=code_of("phases_runs"),
    resources:
        mem_mb=growing(2000),
        runtime=growing(20),
    conda:
        "../../environment.yml"
    script:
        "../scripts/phases_runs.py"


rule phases_summary:
    input:
        job_files("runs/beyond/phases", MODELS),
    output:
        f"{RESULTS}/summaries/beyond/phases.h5",
    log:
        **logs("summaries/beyond/phases"),
    params:
        settings=canonical_json({"seed": CONFIG.seed}),
        code=code_of("phases_summary"),
    priority: SHOWS_RESULTS
    localrule: True
    conda:
        "../../environment.yml"
    script:
        "../scripts/phases_summary.py"


rule landscape_counts:
    output:
        f"{RESULTS}/runs/beyond/landscape.h5",
    log:
        **logs("runs/beyond/landscape"),
    params:
        settings=canonical_json(BEYOND.landscape()),
        code=code_of("landscape_counts"),
    priority: LONG
    resources:
        mem_mb=growing(2000),
        runtime=growing(20),
    conda:
        "../../environment.yml"
    script:
        "../scripts/landscape_counts.py"


rule landscape_summary:
    input:
        rules.landscape_counts.output,
    output:
        f"{RESULTS}/summaries/beyond/landscape.h5",
    log:
        **logs("summaries/beyond/landscape"),
    params:
        settings=canonical_json({"seed": CONFIG.seed}),
        code=code_of("landscape_summary"),
    priority: SHOWS_RESULTS
    localrule: True
    conda:
        "../../environment.yml"
    script:
        "../scripts/landscape_summary.py"


use rule claims as beyond_claims with:
    input:
        rules.planted_summary.output,
        rules.phases_summary.output,
        rules.landscape_summary.output,
    output:
        reported("tables/claims_beyond.csv", "beyond", "claims"),
    log:
        **logs("tables/claims_beyond"),


rule beyond:
    input:
        figure_files("beyond"),
        rules.beyond_claims.output,
