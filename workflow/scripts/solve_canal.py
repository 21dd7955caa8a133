from smong.files import write_netcdf
from smong.job import job
from smong.studies.canal import solve_canal

with job(snakemake):
    write_netcdf(solve_canal(), snakemake.output.runs)
