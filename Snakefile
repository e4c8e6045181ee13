"""Reproduces Leleu et al. on the structured M-layer lift. docs/workflow.md lists the targets."""


include: "workflow/Snakefile"


rule all:
    default_target: True
    input:
        [getattr(rules, study).input for study in STUDIES],
        rules.claims.output,
