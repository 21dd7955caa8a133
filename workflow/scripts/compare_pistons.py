from smong.analysis import piston, piston_checks
from smong.analysis.checks import write_checks
from smong.analysis.piston_laws import law_table
from smong.files import open_netcdf, read_csv, write_csv
from smong.job import job
from smong.studies.piston.cases import read_cases

with job(snakemake):
    given, made = snakemake.input, snakemake.output
    runs, trials = piston.load_runs(given.cases), open_netcdf(given.trials)
    inputs = piston.input_table(read_cases(given.table).values())
    heights = piston.height_table(runs, read_csv(given.two_layer, text=("case",)))
    skill = piston.skill_table(piston.load_runs(given.hammack))
    laws = law_table(heights)

    write_csv(inputs, made.inputs, digits=4)
    write_csv(heights, made.heights, digits=4)
    write_csv(skill, made.skill, digits=4)
    write_csv(laws, made.laws, digits=4)
    write_csv(piston_checks.overshoot_table(trials), made.overshoot, digits=4)
    rows = [
        *piston_checks.solver_checks(trials, skill, piston.read_dam_records(given.dam)),
        *piston_checks.case_checks(runs, heights),
        *piston_checks.paper_checks(inputs, laws, trials),
    ]
    write_checks(rows, made.checks)
