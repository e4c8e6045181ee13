"""Lets `snakemake -s Snakefile` and `mlift reproduce` find the workflow."""


include: "workflow/Snakefile"


# An included file cannot set these two.
workflow.default_target = "all"


onstart:
    hooks.on_start(workflow, PLANS)
