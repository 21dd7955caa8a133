"""What every workflow script does around its one call to the library."""

import logging
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from smong.errors import SmongError


@contextmanager
def job(snakemake: Any) -> Iterator[None]:
    """Log to the rule's file and the terminal, obey its threads, and end bad input in one line."""
    logger = logging.getLogger("smong")
    logger.setLevel(logging.INFO)
    logger.propagate = False
    logger.addHandler(logging.StreamHandler())
    for path in snakemake.log:
        Path(path).parent.mkdir(parents=True, exist_ok=True)
        logger.addHandler(logging.FileHandler(path, "w", encoding="utf-8"))
    if numba := sys.modules.get("numba"):  # a plot should not pay for importing it
        numba.set_num_threads(min(snakemake.threads, numba.config.NUMBA_NUM_THREADS))
    try:
        yield
    except SmongError as error:
        logger.error("Error: %s", error)
        sys.exit(1)
    except Exception:
        logger.exception("This is a fault in smong; please report it with the lines below.")
        sys.exit(1)
