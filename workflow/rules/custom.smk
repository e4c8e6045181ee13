"""The user's own files, families and kernels. They take the steps of the OTT study."""


rule read_user_file:
    input:
        lambda w: user_files([w.ensemble]),
    output:
        f"{RESULTS}/instances/custom/{{ensemble}}.h5",
    log:
        **logs("instances/custom/{ensemble}"),
    params:
        settings=lambda w: canonical_json(CUSTOM.ensembles[w.ensemble]),
        code=code_of("custom_instances"),
    resources:
        mem_mb=growing(2000),
        runtime=growing(20),
    conda:
        "../../environment.yml"
    script:
        "../scripts/custom_instances.py"


rule custom_kernel:
    input:
        lambda w: [local(file) for file in CUSTOM.kernels[w.kernel]["files"]],
    output:
        f"{RESULTS}/kernels/custom/{{kernel}}.h5",
    log:
        **logs("kernels/custom/{kernel}"),
    params:
        settings=lambda w: canonical_json(CUSTOM.kernels[w.kernel]),
        code=code_of("custom_kernel"),
    resources:
        mem_mb=growing(2000),
        runtime=growing(10),
    conda:
        "../../environment.yml"
    script:
        "../scripts/custom_kernel.py"


rule custom_references:
    input:
        f"{RESULTS}/instances/custom/{{ensemble}}.h5",
    output:
        f"{RESULTS}/references/custom/{{ensemble}}.h5",
    log:
        **logs("references/custom/{ensemble}"),
    params:
        settings=lambda w: canonical_json(
            {"seed": CONFIG.seed, "ensemble": w.ensemble, "max_sweeps": CONFIG.reference_sweeps}
        ),
        code=code_of("custom_references"),
    priority: FEEDS_LONG_JOBS
    resources:
        mem_mb=growing(2000),
        runtime=growing(25),
    conda:
        "../../environment.yml"
    script:
        "../scripts/custom_references.py"


rule custom_scan:
    input:
        instances=lambda w: instance_files("custom", CUSTOM.ensembles_of(w.job)),
        references=lambda w: instance_files("custom", CUSTOM.ensembles_of(w.job), "references"),
        kernels=lambda w: job_files("kernels/custom", CUSTOM.kernels_of(w.job)),
    output:
        f"{RESULTS}/runs/custom/scan/{{job}}.h5",
    log:
        **logs("runs/custom/scan/{job}"),
    params:
        settings=lambda w: canonical_json(CUSTOM.scan(w.job)),
        code=code_of("custom_scan"),
    priority: FEEDS_LONG_JOBS
    resources:
        mem_mb=growing(3000),
        runtime=growing(30),
    conda:
        "../../environment.yml"
    script:
        "../scripts/custom_scan.py"


rule custom_lifts:
    input:
        instances=lambda w: instance_files("custom", CUSTOM.ensembles_of(w.job)),
        scan=f"{RESULTS}/runs/custom/scan/{{job}}.h5",
        kernels=lambda w: job_files("kernels/custom", CUSTOM.kernels_of(w.job)),
    output:
        f"{RESULTS}/lifts/custom/report/{{job}}.h5",
    log:
        **logs("lifts/custom/report/{job}"),
    params:
        settings=lambda w: canonical_json(CUSTOM.lifts()),
        code=code_of("custom_lifts"),
    priority: FEEDS_LONG_JOBS
    resources:
        mem_mb=growing(3500),
        runtime=growing(10),
    conda:
        "../../environment.yml"
    script:
        "../scripts/custom_lifts.py"


rule custom_runs:
    input:
        instances=lambda w: instance_files("custom", CUSTOM.ensembles_of(w.job)),
        lifts=f"{RESULTS}/lifts/custom/report/{{job}}.h5",
        kernels=lambda w: job_files("kernels/custom", CUSTOM.kernels_of(w.job)),
    output:
        f"{RESULTS}/runs/custom/report/{{job}}.h5",
    log:
        **logs("runs/custom/report/{job}"),
    params:
        settings=lambda w: canonical_json(CUSTOM.runs()),
        code=code_of("custom_runs"),
    priority: LONG
    resources:
        mem_mb=growing(5000),
        runtime=growing(25),
    conda:
        "../../environment.yml"
    script:
        "../scripts/custom_runs.py"


rule custom_summary:
    input:
        files=lambda _: user_files(CUSTOM.ensembles),
        runs=runs_on_user_files,
        instances=lambda _: instance_files("custom"),
        kernels=lambda _: job_files("kernels/custom", CUSTOM.kernels),
        ground_states=f"{RESULTS}/ground_states/custom.h5",
    output:
        f"{RESULTS}/summaries/custom.h5",
    log:
        **logs("summaries/custom"),
    params:
        settings=lambda _: canonical_json(CUSTOM.summary()),
        code=code_of("custom_summary"),
    priority: SHOWS_RESULTS
    localrule: True
    conda:
        "../../environment.yml"
    script:
        "../scripts/custom_summary.py"


rule custom:
    input:
        figure_files("custom"),
        rules.custom_table.output,
        f"{RESULTS}/tables/ground_states_custom.csv",
