# smong: every figure and table of four tsunami papers, and any earthquake in an event file.

from pathlib import Path


configfile: Path(workflow.basedir, "config", "config.yaml")


include: "workflow/rules/common.smk"
include: "workflow/rules/retrieve.smk"
include: "workflow/rules/event.smk"
include: "workflow/rules/compare.smk"


if SETTINGS.studies:

    include: "workflow/rules/canal.smk"
    include: "workflow/rules/alfiany2018.smk"
    include: "workflow/rules/magdalena2017.smk"
    include: "workflow/rules/derakhti2019.smk"
    include: "workflow/rules/gunashekhar2025.smk"
    include: "workflow/rules/nthmp.smk"
    include: "workflow/rules/validation.smk"
    include: "workflow/rules/index.smk"


rule all:
    default_target: True
    input:
        targets(),
