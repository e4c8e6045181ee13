"""The user's own files. Between these rules, they pass through those of the OTT study."""


rule read_user_file:
    input:
        lambda w: CUSTOM.ensembles[w.ensemble]["files"],
    output:
        f"{RESULTS}/instances/custom/{{ensemble}}.h5",
    log:
        f"{RESULTS}/logs/instances/custom/{{ensemble}}.log",
    params:
        settings=lambda w: canonical_json(CUSTOM.ensembles[w.ensemble]),
        code=code_of("custom_instances"),
    resources:
        mem_mb=2000,
        runtime=20,
    conda:
        "../../environment.yml"
    script:
        "../scripts/custom_instances.py"


rule custom_summary:
    input:
        files=[name for entry in CUSTOM.ensembles.values() for name in entry["files"]],
        runs=custom_runs,
        ground_states=f"{RESULTS}/ground_states/custom.h5",
    output:
        f"{RESULTS}/summaries/custom.h5",
    log:
        f"{RESULTS}/logs/summaries/custom.log",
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
