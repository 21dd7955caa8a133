"""A line now and then that says how far a run has come and how long it has left."""

import logging
import time

log = logging.getLogger(__name__)


class Progress:
    """Lines, not a bar: several jobs share one terminal, and a cluster job has only its log."""

    def __init__(self, label: str, start: float, end: float) -> None:
        self._label, self._start, self._end = label, start, end
        self._began = time.monotonic()
        self._next = 3.0

    def update(self, now: float) -> None:
        elapsed = time.monotonic() - self._began
        if elapsed < self._next or now >= self._end:
            return
        self._next = elapsed + min(max(5.0, elapsed / 5), 300.0)
        left = elapsed * (self._end - now) / (now - self._start)
        log.info("%s: %.0f%% solved, %s left", self._label, 100 * now / self._end, _span(left))


def _span(seconds: float) -> str:
    if seconds < 120:
        return f"{seconds:.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 7200 else f"{seconds / 3600:.1f} h"
