from smong.analysis.magdalena2017 import Flumes
from smong.job import job
from smong.plot.magdalena2017 import plot_all

with job(snakemake):
    plot_all(Flumes.read(snakemake.input), snakemake.output)
