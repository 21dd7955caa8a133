"""Error against time, for each code at several spacings."""

from pathlib import Path

import pandas as pd
from matplotlib.patheffects import withStroke

from benchmarks.events import OPEN_SEA
from smong.plot import style
from smong.plot.series import shared_legend

_MEASURES = {
    "crest_error_percent": "Error of the crest (%)",
    "rms_percent_of_crest": "RMS error (% of the crest)",
}


def plot_error_against_time(
    table: pd.DataFrame, reference: float, threads: int, path: Path
) -> None:
    figure, panels = style.panels(1, 2, height=3.3)
    runs = table.drop_duplicates(["code", "spacing_arcmin"]).sort_values("spacing_arcmin")
    for axes, (measure, label) in zip(panels, _MEASURES.items(), strict=True):
        for code in table.code.unique():
            own = runs[runs.code == code]
            (line,) = axes.semilogx(own.seconds, own[measure], "o-", label=code)
            for spacing, *point in own[["spacing_arcmin", "seconds", measure]].to_numpy():
                axes.annotate(
                    f"{spacing:g}′",
                    point,
                    (3, 3),
                    textcoords="offset points",
                    color=line.get_color(),
                    fontsize="small",
                    path_effects=[withStroke(linewidth=1.5, foreground="white")],
                )
        axes.set(xlabel="Time to solve (s)", ylabel=label, ylim=(0, 1.15 * runs[measure].max()))
    shared_legend(figure, columns=3)
    origin = (
        f"Mentawai 2010, stand-in source, embedded grid, threads: {threads}. Means over gauges "
        f"{', '.join(OPEN_SEA)}. The reference is staggered at {reference:g}′, no exact solution."
    )
    style.save(figure, path, origin)
