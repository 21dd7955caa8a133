import matplotlib as mpl
import pytest
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.textpath import TextToPath


@pytest.fixture(autouse=True)
def small_pictures():
    with mpl.rc_context({"savefig.dpi": 70}):
        yield


@pytest.fixture
def written(monkeypatch):
    """Every string that is drawn as ordinary text, not as mathematics."""
    seen, draw, trace = [], RendererAgg.draw_text, TextToPath.get_text_path

    def note(text, ismath):
        if not ismath:
            seen.append(text.replace("\N{ZERO WIDTH SPACE}", ""))

    def drawn(self, gc, x, y, text, prop, angle, ismath=False, mtext=None):
        note(text, ismath)
        draw(self, gc, x, y, text, prop, angle, ismath, mtext)

    def traced(self, prop, text, ismath=False, **options):  # text with a halo goes this way
        note(text, ismath)
        return trace(self, prop, text, ismath, **options)

    monkeypatch.setattr(RendererAgg, "draw_text", drawn)
    monkeypatch.setattr(TextToPath, "get_text_path", traced)
    return seen
