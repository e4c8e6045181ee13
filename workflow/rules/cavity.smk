"""The cavity study: population dynamics, spin-level runs beside it, and mixed BP on instances."""


rule cavity_populations:
    output:
        f"{RESULTS}/runs/cavity/populations/{{job}}.h5",
    log:
        f"{RESULTS}/logs/runs/cavity/populations/{{job}}.log",
    params:
        settings=lambda w: canonical_json(CAVITY.populations(w.job)),
        code=code_of("cavity_populations"),
    resources:
        mem_mb=1000,
        runtime=5,
    conda:
        "../../environment.yml"
    script:
        "../scripts/cavity_populations.py"


rule cavity_lifts:
    input:
        f"{RESULTS}/instances/cavity/overlap.h5",
    output:
        f"{RESULTS}/lifts/cavity/overlap.h5",
    log:
        f"{RESULTS}/logs/lifts/cavity/overlap.log",
    params:
        settings=canonical_json(CAVITY.part("overlap", "blocks", "widths", "block_size")),
        code=code_of("cavity_lifts"),
    resources:
        mem_mb=1000,
        runtime=5,
    conda:
        "../../environment.yml"
    script:
        "../scripts/cavity_lifts.py"


rule cavity_spins:
    input:
        instances=f"{RESULTS}/instances/cavity/overlap.h5",
        lifts=rules.cavity_lifts.output[0],
    output:
        f"{RESULTS}/runs/cavity/overlap.h5",
    log:
        f"{RESULTS}/logs/runs/cavity/overlap.log",
    params:
        settings=canonical_json(CAVITY.part("overlap", "runs", "spin_sweeps")),
        code=code_of("cavity_spins"),
    resources:
        mem_mb=1000,
        runtime=5,
    conda:
        "../../environment.yml"
    script:
        "../scripts/cavity_spins.py"


rule cavity_contraction:
    input:
        f"{RESULTS}/instances/cavity/contraction.h5",
    output:
        f"{RESULTS}/runs/cavity/contraction.h5",
    log:
        f"{RESULTS}/logs/runs/cavity/contraction.log",
    params:
        settings=canonical_json(CAVITY.part("contraction")),
        code=code_of("cavity_contraction"),
    resources:
        mem_mb=1000,
        runtime=5,
    conda:
        "../../environment.yml"
    script:
        "../scripts/cavity_contraction.py"


rule cavity_escape:
    input:
        f"{RESULTS}/instances/cavity/escape.h5",
    output:
        f"{RESULTS}/runs/cavity/escape.h5",
    log:
        f"{RESULTS}/logs/runs/cavity/escape.log",
    params:
        settings=canonical_json(CAVITY.part("escape")),
        code=code_of("cavity_escape"),
    resources:
        mem_mb=1000,
        runtime=20,
    conda:
        "../../environment.yml"
    script:
        "../scripts/cavity_escape.py"


rule cavity_covers:
    input:
        f"{RESULTS}/instances/cavity/covers.h5",
    output:
        f"{RESULTS}/runs/cavity/covers.h5",
    log:
        f"{RESULTS}/logs/runs/cavity/covers.log",
    params:
        settings=canonical_json(CAVITY.part("covers")),
        code=code_of("cavity_covers"),
    resources:
        mem_mb=1000,
        runtime=10,
    conda:
        "../../environment.yml"
    script:
        "../scripts/cavity_covers.py"


rule cavity_summary:
    input:
        populations=expand(rules.cavity_populations.output, job=CAVITY.jobs),
        spins=rules.cavity_spins.output[0],
        contraction=rules.cavity_contraction.output[0],
        escape=rules.cavity_escape.output[0],
        covers=rules.cavity_covers.output[0],
    output:
        f"{RESULTS}/summaries/cavity.h5",
    log:
        f"{RESULTS}/logs/summaries/cavity.log",
    params:
        settings=canonical_json({"seed": CONFIG.seed}),
        code=code_of("cavity_summary"),
    priority: SHOWS_RESULTS
    localrule: True
    conda:
        "../../environment.yml"
    script:
        "../scripts/cavity_summary.py"


rule cavity:
    input:
        figure_files("cavity"),
        rules.complexity_table.output,
        rules.free_energies_table.output,
        f"{RESULTS}/tables/claims_cavity.csv",
