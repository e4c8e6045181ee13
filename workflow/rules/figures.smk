"""Figures and claims, drawn from the summaries."""

# Each figure's study, and the summary that holds its data. mlift.figures has a module of each name.
FIGURES = {
    "figure1": ("quench", "schematic"),
    "figure2": ("quench", "quench"),
    "figure3": ("quench", "quench"),
    "wirings": ("quench", "quench"),
    "figure4": ("ott", "ott"),
    "figure5": ("mis", "mis"),
    "figure7": ("cavity", "cavity"),
    "figure8": ("cavity", "cavity"),
    "figure9": ("cavity", "cavity"),
    "custom_ott": ("custom", "custom"),
}


for figure, (study, summary) in FIGURES.items():

    rule:
        name:
            figure
        input:
            f"{RESULTS}/summaries/{summary}.h5",
        output:
            png=reported(f"figures/{figure}.png", study, figure),
            pdf=f"{RESULTS}/figures/{figure}.pdf",
            data=reported(f"tables/{figure}.csv", study, figure),
        log:
            f"{RESULTS}/logs/figures/{figure}.log",
        params:
            settings=canonical_json({"figure": figure}),
            code=code_of_figure(figure),
        localrule: True
        resources:
            mem_mb=1000,
            runtime=10,
        conda:
            "../../environment.yml"
        script:
            "../scripts/figure.py"


rule claims:
    input:
        [f"{RESULTS}/summaries/{study}.h5" for study in STUDIES],
    output:
        reported("tables/claims.csv", "Claims", "claims"),
    log:
        f"{RESULTS}/logs/claims/all.log",
    params:
        settings="{}",
        code=code_of("claims"),
    resources:
        mem_mb=500,
        runtime=10,
    conda:
        "../../environment.yml"
    script:
        "../scripts/claims.py"


use rule claims as study_claims with:
    input:
        f"{RESULTS}/summaries/{{study}}.h5",
    output:
        f"{RESULTS}/tables/claims_{{study}}.csv",
    log:
        f"{RESULTS}/logs/claims/{{study}}.log",
