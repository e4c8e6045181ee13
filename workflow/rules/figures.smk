"""Figures, drawn from the summaries."""

# Each figure's study, and the summary that holds its data. mlift.figures has a module of each name.
FIGURES = {
    "figure1": ("quench", "schematic"),
    "figure2": ("quench", "quench/one_size"),
    "figure3": ("quench", "quench"),
    "wirings": ("quench", "quench/one_size"),
    "figure4": ("ott", "ott"),
    "figure5": ("mis", "mis"),
    "figure7": ("cavity", "cavity/overlap"),
    "figure8": ("cavity", "cavity/escape"),
    "figure9": ("cavity", "cavity/complexity"),
    "planted": ("beyond", "beyond/planted"),
    "phases": ("beyond", "beyond/phases"),
    "landscape": ("beyond", "beyond/landscape"),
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
            **logs(f"figures/{figure}"),
        params:
            settings=canonical_json({"figure": figure}),
            code=code_of("figure", f"mlift.figures.{figure}"),
            config=config,
        priority: SHOWS_RESULTS
        localrule: True
        conda:
            "../../environment.yml"
        script:
            "../scripts/figure.py"
