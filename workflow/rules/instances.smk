"""The stages that the studies share: instances and their ground states."""


rule generate_instances:
    wildcard_constraints:
        study="|".join(STUDIES),
    output:
        f"{RESULTS}/instances/{{study}}/{{ensemble}}.h5",
    log:
        **logs("instances/{study}/{ensemble}"),
    params:
        settings=lambda w: canonical_json(PLANS[w.study].ensembles[w.ensemble]),
        code=code_of("instances"),
    priority: priority_of_study
    resources:
        mem_mb=growing(2000),
        runtime=growing(10),
    conda:
        "../../environment.yml"
    script:
        "../scripts/instances.py"


rule reference_states:
    wildcard_constraints:
        study="|".join(STUDIES),
    input:
        f"{RESULTS}/instances/{{study}}/{{ensemble}}.h5",
    output:
        f"{RESULTS}/references/{{study}}/{{ensemble}}.h5",
    log:
        **logs("references/{study}/{ensemble}"),
    params:
        settings=lambda w: canonical_json(
            {"seed": CONFIG.seed, "ensemble": w.ensemble, "max_sweeps": CONFIG.reference_sweeps}
        ),
        code=code_of("references"),
    priority: priority_of_study
    resources:
        mem_mb=growing(2000),
        runtime=growing(25),
    conda:
        "../../environment.yml"
    script:
        "../scripts/references.py"


rule ground_states:
    input:
        instances=lambda w: instance_files(w.study),
        references=lambda w: instance_files(w.study, stage="references"),
        runs=lambda w: job_files(f"runs/{w.study}", PLANS[w.study].run_files),
    output:
        f"{RESULTS}/ground_states/{{study}}.h5",
    log:
        **logs("ground_states/{study}"),
    params:
        settings=canonical_json({"seed": CONFIG.seed}),
        code=code_of("ground_states"),
    priority: SHOWS_RESULTS
    localrule: True
    conda:
        "../../environment.yml"
    script:
        "../scripts/ground_states.py"
