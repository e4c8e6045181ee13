"""The cavity study: population dynamics, spin-level runs beside it, and mixed BP on instances."""


rule cavity_populations:
    output:
        f"{RESULTS}/runs/cavity/populations/{{job}}.h5",
    log:
        **logs("runs/cavity/populations/{job}"),
    params:
        settings=lambda w: canonical_json(CAVITY.populations(w.job)),
        code=code_of("cavity_populations"),
    resources:
        mem_mb=growing(1000),
        runtime=growing(5),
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
        **logs("lifts/cavity/overlap"),
    params:
        settings=canonical_json(CAVITY.part("overlap", "blocks", "widths", "block_size")),
        code=code_of("cavity_lifts"),
    resources:
        mem_mb=growing(1000),
        runtime=growing(5),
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
        **logs("runs/cavity/overlap"),
    params:
        settings=canonical_json(CAVITY.part("overlap", "runs", "spin_sweeps")),
        code=code_of("cavity_spins"),
    resources:
        mem_mb=growing(1000),
        runtime=growing(5),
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
        **logs("runs/cavity/contraction"),
    params:
        settings=canonical_json(CAVITY.part("contraction")),
        code=code_of("cavity_contraction"),
    resources:
        mem_mb=growing(1000),
        runtime=growing(5),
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
        **logs("runs/cavity/escape"),
    params:
        settings=canonical_json(CAVITY.part("escape")),
        code=code_of("cavity_escape"),
    resources:
        mem_mb=growing(1000),
        runtime=growing(20),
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
        **logs("runs/cavity/covers"),
    params:
        settings=canonical_json(CAVITY.part("covers")),
        code=code_of("cavity_covers"),
    resources:
        mem_mb=growing(1000),
        runtime=growing(10),
    conda:
        "../../environment.yml"
    script:
        "../scripts/cavity_covers.py"


CAVITY_RUNS = {
    "spins": job_files("runs/cavity", ["overlap"]),
    "contraction": job_files("runs/cavity", ["contraction"]),
    "escape": job_files("runs/cavity", ["escape"]),
    "covers": job_files("runs/cavity", ["covers"]),
}
# What each part of the study needs: the figure whose populations it takes, and its other runs.
CAVITY_PARTS = {
    "overlap": (7, ["spins", "contraction"]),
    "escape": (None, ["escape"]),
    "complexity": (9, []),
    "covers": (None, ["covers"]),
}


rule cavity_tables:
    wildcard_constraints:
        part="|".join(CAVITY_PARTS),
    input:
        unpack(runs_of_cavity_part),
    output:
        f"{RESULTS}/summaries/cavity/{{part}}.h5",
    log:
        **logs("summaries/cavity/{part}"),
    params:
        settings=lambda w: canonical_json({"seed": CONFIG.seed, "part": w.part}),
        code=code_of("cavity_tables"),
    priority: SHOWS_RESULTS
    localrule: True
    conda:
        "../../environment.yml"
    script:
        "../scripts/cavity_tables.py"


rule cavity_summary:
    input:
        populations=job_files("runs/cavity/populations", CAVITY.jobs),
        **CAVITY_RUNS,
    output:
        f"{RESULTS}/summaries/cavity.h5",
    log:
        **logs("summaries/cavity"),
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
