from smong.data.flumes import read_fission
from smong.files import write_netcdf
from smong.job import job
from smong.studies.channel.fission import run

with job(snakemake):
    offshore = next(iter(read_fission(snakemake.input.records)), None)
    write_netcdf(run(snakemake.params.quick, offshore), snakemake.output.runs)
