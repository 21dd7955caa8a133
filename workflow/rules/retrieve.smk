"""Everything that comes from outside. Each rule looks in the mirror first."""


rule retrieve_catalog_file:
    output:
        DOWNLOADS / "catalog" / "{file}",
    params:
        mirror=SETTINGS.mirror,
    shell:
        "cp {params.mirror:q}/{wildcards.file:q} {output:q}"
