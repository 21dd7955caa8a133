from smong.analysis.nthmp import Benchmarks
from smong.job import job
from smong.plot.nthmp import plot_all

with job(snakemake):
    plot_all(Benchmarks.read(snakemake.input), snakemake.output)
