from smong.analysis.piston import load_runs, read_dam_records
from smong.analysis.piston_laws import fitted_laws
from smong.files import open_netcdf, read_csv
from smong.job import job
from smong.plot import piston_laws, piston_sills, piston_tests

with job(snakemake):
    given, made = snakemake.input, snakemake.output
    hammack, trials = load_runs(given.hammack), open_netcdf(given.trials)
    piston_tests.plot_setup(made.setup)
    piston_tests.plot_hammack(hammack, made.hammack)
    piston_tests.plot_inertia(hammack, made.inertia)
    piston_tests.plot_velocities(hammack, made.velocities)
    piston_tests.plot_overshoot(trials, made.overshoot)
    piston_tests.plot_dam_break(trials, read_dam_records(given.dam), made.dam_break)

    runs = load_runs(given.cases)
    piston_sills.plot_creeping(runs, made.creeping)
    piston_sills.plot_impulsive(runs, made.impulsive)
    piston_sills.plot_fluxes(runs, made.fluxes)
    piston_sills.plot_source_means(runs, made.means)
    piston_sills.plot_sill_widths(runs, made.widths)

    heights, laws = read_csv(given.heights, text=("case",)), fitted_laws(read_csv(given.laws))
    piston_laws.plot_near_field(heights, laws, made.near_field)
    piston_laws.plot_far_field(heights, laws, made.far_field)
    piston_laws.plot_two_layer(heights, made.two_layer)
