from smong.analysis.alfiany2018 import arrival_table, setup_checks, wave_checks
from smong.analysis.checks import write_checks
from smong.analysis.event_folder import EventFolder
from smong.files import open_netcdf, read_csv, write_csv
from smong.job import job

with job(snakemake):
    given, paper, checks = snakemake.input, read_csv(snakemake.input.paper), []
    for summary, mesh, path in zip(
        given.summaries, given.meshes, snakemake.output.tables, strict=True
    ):
        run = EventFolder(summary)
        table = arrival_table(run, paper)
        write_csv(table.dropna(axis=1, how="all"), path)
        checks += [*setup_checks(run, open_netcdf(mesh)), *wave_checks(run, table)]
    write_checks(checks, snakemake.output.checks)
