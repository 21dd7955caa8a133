from smong.job import job
from smong.settings import load_settings
from smong.studies.piston.plan import Run
from smong.studies.piston.simulate import solve_to_file

with job(snakemake):
    every_s = load_settings(snakemake.config).checkpoint_every_s
    solve_to_file(Run.from_dict(snakemake.params.setup), snakemake.output.record, every_s)
