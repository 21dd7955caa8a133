from smong.files import write_netcdf
from smong.job import job
from smong.studies.piston.plan import Spacings
from smong.studies.piston.trials import run_trials

with job(snakemake):
    write_netcdf(run_trials(Spacings(**snakemake.params.spacings)), snakemake.output.trials)
