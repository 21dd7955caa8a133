"""Looping GIFs."""

from collections.abc import Iterable

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from smong.files import AnyPath, atomic
from smong.plot.style import footnote

LAST_FRAME_MS = 1500


def save_gif(
    figure: Figure, frames: Iterable[object], path: AnyPath, origin: str, frame_ms: int = 250
) -> None:
    """Take a picture of the figure each time that `frames`, which changes it, yields.

    All frames keep the layout of the first.
    """
    footnote(figure, origin)
    figure.set_dpi(120)
    canvas = FigureCanvasAgg(figure)
    pictures: list[Image.Image] = []
    for _ in frames:
        canvas.draw()
        figure.set_layout_engine("none")
        picture = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
        pictures.append(picture.quantize(255, Image.Quantize.FASTOCTREE))
    durations = [frame_ms] * (len(pictures) - 1) + [LAST_FRAME_MS]
    with atomic(path) as partial:
        pictures[0].save(
            partial, save_all=True, append_images=pictures[1:], duration=durations, loop=0
        )
