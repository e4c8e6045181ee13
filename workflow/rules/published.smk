"""Our run at the paper's sizes. The rules of analysis.smk make it from what ships with mlift."""

for folder in FOLDERS[1:]:

    rule published_data:
        """Copies of the shipped measurements and ground states. No keys."""
        input: lambda _: [local(str(PUBLISHED / name)) for name in starting_files()]
        output: [f"{folder.path}/{name}" for name in starting_files()]
        log: **logs("published_data", folder.path)
        params: **recipe("published_data", {})
        localrule: True
        conda: ENVIRONMENT
        script: "../scripts/published_data.py"

    rule published_page:
        """The page of the published run. No keys."""
        input: [results_of(study, folder) for study in [*folder.studies, "all"]]
        output: f"{folder.path}/index.html"
        log: **logs("published_page", folder.path)
        params:
            **recipe(
                "published_page",
                {"version": mlift.__version__},
                *(module_name(name, module) for name in folder.studies for module in ("study", "wording")),
            ),
        localrule: True
        conda: ENVIRONMENT
        script: "../scripts/published_page.py"

    rule published:
        """Every fit, verdict, figure and table of the published run, and its page. No keys."""
        input: rules.published_data.output, rules.published_page.input, rules.published_page.output
