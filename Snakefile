"""Lets `snakemake -s Snakefile` and `mlift reproduce` find the workflow."""


include: "workflow/Snakefile"


# An included file cannot set the default target.
workflow.default_target = "all"
