from smong.files import write_netcdf
from smong.job import job
from smong.studies.linear_uplift import run

with job(snakemake):
    write_netcdf(run(snakemake.params.quick), snakemake.output.runs)
