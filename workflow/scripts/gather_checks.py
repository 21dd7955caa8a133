from smong.files import write_csv
from smong.job import job
from smong.report.index_page import gather_checks

with job(snakemake):
    write_csv(gather_checks(dict(snakemake.input.items())), snakemake.output.checks, digits=10)
