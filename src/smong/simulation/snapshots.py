"""Pictures of the surface at set times. They wait on disk, raw, until the run is over."""

import os
import zlib
from pathlib import Path
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from smong.solvers.protocol import Field, Solver


class Snapshots:
    """Interpolates between the two steps that straddle each time; dry nodes become NaN."""

    def __init__(
        self, times: NDArray[np.float64], shape: tuple[int, int], wet_depth: float, spool: IO[bytes]
    ) -> None:
        self.times, self.shape, self._wet_depth, self._spool = times, shape, wet_depth, spool
        self._checksums: list[int] = []
        self._before: tuple[float, Field] | None = None

    @property
    def next_time(self) -> float:
        taken = len(self._checksums)
        return float(self.times[taken]) if taken < len(self.times) else np.inf

    def prepare(self, solver: Solver) -> None:
        """Call before each step."""
        due = self.next_time <= solver.time + 1.001 * solver.dt
        self._before = (solver.time, solver.surface.astype(np.float32)) if due else None

    def record(self, solver: Solver) -> None:
        """Call at the start, and after each step."""
        while self.next_time <= solver.time:
            frame = solver.surface.astype(np.float32, order="C")
            dry = frame - solver.bed <= self._wet_depth
            if self._before:
                then, earlier = self._before
                behind = (solver.time - self.next_time) / (solver.time - then)
                frame += np.float32(behind) * (earlier - frame)
            frame[dry] = np.nan
            self._spool.seek(len(self._checksums) * frame.nbytes)
            self._spool.write(frame.data)
            self._checksums.append(zlib.crc32(frame.data))

    def frame(self, index: int) -> NDArray[np.float32]:
        return np.frombuffer(self._read(index), np.float32).reshape(self.shape)

    def _read(self, index: int) -> bytes:
        size = 4 * self.shape[0] * self.shape[1]
        self._spool.seek(index * size)
        return self._spool.read(size)

    def state(self) -> dict[str, NDArray[Any]]:
        self._spool.flush()
        os.fsync(self._spool.fileno())
        return {"checksums": np.array(self._checksums, np.uint32)}

    def holds(self, state: dict[str, NDArray[Any]]) -> bool:
        """Whether the spool still has the frames that a checkpoint counts on."""
        return all(zlib.crc32(self._read(i)) == crc for i, crc in enumerate(state["checksums"]))

    def restore(self, state: dict[str, NDArray[Any]]) -> None:
        self._checksums = state["checksums"].tolist()


def open_spool(path: Path) -> IO[bytes]:
    """Open for reading and writing, keeping what an earlier attempt left."""
    path.touch()
    return path.open("r+b")
