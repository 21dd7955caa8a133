from smong.analysis.checks import write_checks
from smong.analysis.nthmp import Benchmarks, error_table, judge
from smong.files import write_csv
from smong.job import job

with job(snakemake):
    errors = error_table(Benchmarks.read(snakemake.input))
    write_csv(errors, snakemake.output.errors, digits=4)
    write_checks(judge(errors), snakemake.output.checks)
