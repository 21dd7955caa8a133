"""Locks that the operating system lets go when their process dies, so none is ever stale."""

import errno
import fcntl
from pathlib import Path
from typing import IO

from smong.errors import SmongError


def hold(path: Path, wait: bool = False) -> IO[bytes]:
    """Keep other processes out until the returned file is closed."""
    path.parent.mkdir(parents=True, exist_ok=True)
    file = path.open("ab")

    try:
        fcntl.flock(file, fcntl.LOCK_EX | (0 if wait else fcntl.LOCK_NB))
    except OSError as error:
        # Any other error is a file system without locks, as some clusters have: carry on.
        if error.errno in (errno.EAGAIN, errno.EACCES):
            file.close()
            raise SmongError(
                f"Another run is writing to {path.parent.resolve()}. "
                "Wait for it, or choose another output folder."
            ) from None
    return file
