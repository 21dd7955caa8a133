import pandas as pd

from smong.analysis import field
from smong.analysis.checks import write_checks
from smong.analysis.event_folder import EventFolder
from smong.analysis.survey import compare_survey, read_survey
from smong.files import read_csv, write_csv
from smong.job import job

with job(snakemake):
    given, out, names = snakemake.input, snakemake.output, snakemake.params.gauges
    tohoku, sumatra, track = (
        read_csv(paths[0]) if paths else None
        for paths in (given.tohoku, given.sumatra, given.track)
    )
    run, sites = EventFolder(given.summary), None
    if given.survey:
        sites = compare_survey(read_survey(given.survey[0]), run.bed, run.maxima["max_surface"])
        write_csv(sites, out.sites[0], digits=6)

    both = {"Tohoku 2011, DARTs": tohoku, "Sumatra 2004, tide gauges": sumatra}
    at_hand = {name: table for name, table in both.items() if table is not None}
    for path in out.gauges:
        write_csv(field.gauge_table(pd.concat(at_hand.values(), ignore_index=True)), path)
    for path in out.scores:
        write_csv(field.score_table(at_hand, track, sites), path)
    checks = [
        *field.tohoku_checks(tohoku, names["tohoku2011"]),
        *field.sumatra_checks(sumatra, names["sumatra2004-wide"]),
        *field.survey_checks(sites, run.on_embedded_grid),
    ]
    write_checks(checks, out.checks)
