"""Tables, copied out of the HDF5 files. Each has its own job, so a lost one redraws no figure."""


rule claims:
    input:
        [f"{RESULTS}/summaries/{study}.h5" for study in STUDIES],
    output:
        reported("tables/claims.csv", "Claims", "claims"),
    log:
        **logs("tables/claims"),
    params:
        settings=canonical_json({"kind": "summary", "table": "claims"}),
        code=code_of("table"),
        config=config,
    priority: SHOWS_RESULTS
    localrule: True
    conda:
        "../../environment.yml"
    script:
        "../scripts/table.py"


use rule claims as study_claims with:
    wildcard_constraints:
        study="|".join(STUDIES),
    input:
        f"{RESULTS}/summaries/{{study}}.h5",
    output:
        reported("tables/claims_{study}.csv", "{study}", "claims"),
    log:
        **logs("tables/claims_{study}"),


use rule claims as ground_state_table with:
    input:
        f"{RESULTS}/ground_states/{{study}}.h5",
    output:
        reported("tables/ground_states_{study}.csv", "{study}", "ground_states"),
    log:
        **logs("tables/ground_states_{study}"),
    params:
        settings=canonical_json({"kind": "ground_states", "table": "table"}),
        code=code_of("table"),
        config=config,


# Each further table's summary, its name there, and the figure whose caption it shares.
TABLES = {
    "drift": ("quench/one_size", "drift", "figure2"),
    "speed_ups": ("ott", "speed_ups", "figure4"),
    "readouts": ("ott", "readouts", "figure4"),
    "readings": ("ott", "readings", "figure4"),
    "cost_ratios": ("ott", "cost_ratios", "figure4"),
    "thresholds": ("mis", "thresholds", "figure5"),
    "equal_density": ("mis", "equal_density", "figure5"),
    "complexity": ("cavity/complexity", "complexity", "figure9"),
    "free_energies": ("cavity/covers", "free_energies", "free_energies"),
    "custom": ("custom", "speed_ups", "custom_ott"),
}

for name, (summary, table, caption) in TABLES.items():

    rule:
        name:
            f"{name}_table"
        input:
            f"{RESULTS}/summaries/{summary}.h5",
        output:
            reported(f"tables/{name}.csv", summary.partition("/")[0], caption),
        log:
            **logs(f"tables/{name}"),
        params:
            settings=canonical_json({"kind": "summary", "table": table}),
            code=code_of("table"),
            config=config,
        priority: SHOWS_RESULTS
        localrule: True
        conda:
            "../../environment.yml"
        script:
            "../scripts/table.py"
