"""From measurements to fits, verdicts, figures and tables, for each study in the registry.

These steps take seconds and read no config key: the measurements hold all that they need. Each rule
exists twice, for the config's run and, with `published_` before its name, for the published one.
"""

for folder, study in ((one, STUDIES[name]) for one in FOLDERS for name in one.studies):
    for part in study.parts:

        rule:
            """The estimates and fitted laws of one part of a study, from its measurements. No keys."""
            name: enlisted(f"{flat(part)}_fits", study.name, folder)
            input: f"{folder.path}/measurements/{part}.h5"
            output: f"{folder.path}/fits/{part}.h5"
            log: **logs(f"fits/{part}", folder.path)
            params: **recipe("fits", {"part": part}, *(module_name(part, m) for m in ("fits", "fit_columns")))
            priority: SHOWS_RESULTS
            localrule: True
            conda: ENVIRONMENT
            script: "../scripts/fits.py"

    if study.has_claims:

        rule:
            """The verdict on each claim of a study, with its numbers and without words. No keys."""
            name: enlisted(f"{study.name}_verdicts", study.name, folder)
            input:
                measurements=[f"{folder.path}/measurements/{part}.h5" for part in study.parts],
                fits=[f"{folder.path}/fits/{part}.h5" for part in study.parts],
            output: f"{folder.path}/verdicts/{study.name}.h5"
            log: **logs(f"verdicts/{study.name}", folder.path)
            params: **recipe("verdicts", {"study": study.name, "parts": study.parts}, module_name(study.name, "claims"))
            priority: SHOWS_RESULTS
            localrule: True
            conda: ENVIRONMENT
            script: "../scripts/verdicts.py"

        rule:
            """The claims of a study in words, beside their verdicts. No keys."""
            name: enlisted(f"{study.name}_claims", study.name, folder)
            input: f"{folder.path}/verdicts/{study.name}.h5"
            output: reported(folder, f"tables/claims_{study.name}.csv", study.name, "claims")
            log: **logs(f"tables/claims_{study.name}", folder.path)
            params: **recipe("claims", {}, module_name(study.name, "wording")), config=config
            priority: SHOWS_RESULTS
            localrule: True
            conda: ENVIRONMENT
            script: "../scripts/claims.py"

    for figure, part in study.figures.items():

        rule:
            """A figure, and the table from which it is drawn. No keys."""
            name: enlisted(f"{figure}_figure" if figure == study.name else figure, study.name, folder)
            input: f"{folder.path}/fits/{part}.h5"
            output:
                png=reported(folder, f"figures/{figure}.png", study.name, figure),
                pdf=f"{folder.path}/figures/{figure}.pdf",
                data=reported(folder, f"tables/{figure}.csv", study.name, figure),
            log: **logs(f"figures/{figure}", folder.path)
            params:
                **recipe("figure", {"study": study.name, "figure": figure}, module_name(part, f"figures.{figure}")),
                config=config,
            priority: SHOWS_RESULTS
            localrule: True
            conda: ENVIRONMENT
            script: "../scripts/figure.py"

    for name, table in study.tables.items():

        rule:
            """A table as CSV. Each has its own job, so a lost one redraws no figure. No keys."""
            name: enlisted(f"{name}_table", study.name, folder)
            input: f"{folder.path}/{table.file}.h5"
            output: reported(folder, f"tables/{name}.csv", study.name, table.caption)
            log: **logs(f"tables/{name}", folder.path)
            params: **recipe("table", {"kind": Path(table.file).parts[0], "table": table.name}), config=config
            priority: SHOWS_RESULTS
            localrule: True
            conda: ENVIRONMENT
            script: "../scripts/table.py"


for folder in FOLDERS:
    if judged := [name for name in OF_THE_PAPER if name in folder.studies]:

        rule:
            """The claims of all the paper's studies in one table. No keys."""
            name: enlisted("claims", "all", folder)
            input: [f"{folder.path}/verdicts/{name}.h5" for name in judged]
            output: reported(folder, "tables/claims.csv", "Claims", "claims")
            log: **logs("tables/claims", folder.path)
            params: **recipe("claims", {}, *(module_name(name, "wording") for name in judged)), config=config
            priority: SHOWS_RESULTS
            localrule: True
            conda: ENVIRONMENT
            script: "../scripts/claims.py"
