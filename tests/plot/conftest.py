import matplotlib as mpl
import pytest
from matplotlib.backends.backend_agg import RendererAgg


@pytest.fixture(autouse=True)
def small_pictures():
    with mpl.rc_context({"savefig.dpi": 70}):
        yield


@pytest.fixture
def written(monkeypatch):
    """Every string that is drawn as ordinary text, not as mathematics."""
    seen, draw = [], RendererAgg.draw_text

    def spy(self, gc, x, y, text, prop, angle, ismath=False, mtext=None):
        if not ismath:
            seen.append(text.replace("\N{ZERO WIDTH SPACE}", ""))
        draw(self, gc, x, y, text, prop, angle, ismath, mtext)

    monkeypatch.setattr(RendererAgg, "draw_text", spy)
    return seen
