"""One evaluation of the rates over the awake tiles, with the update that follows it.

A band is a row of tiles. Each is swept from south to north through buffers that stay in the
cache, and comes out the same whichever thread takes it.
"""

import numpy as np
from numpy.typing import NDArray

from smong.intrinsics import flush_denormals, restore_denormals
from smong.jit import borrowing, kernel
from smong.solvers.envelope import Envelope
from smong.solvers.fem.layout import (
    BEND_RING,
    EDGE_RING,
    HALO,
    MAX_RUN,
    NODE_RING,
    STRIDE,
    TILE,
    Buffers,
    Domain,
    Index,
    Physics,
    Report,
    Stage,
    make_buffers,
    slot,
)
from smong.solvers.fem.prefetch import list_rows, request
from smong.solvers.fem.rates import bend_row, edge_row, friction_row, load_nodes
from smong.solvers.fem.sides import cross_sides
from smong.solvers.fem.update import settle_row, update_row
from smong.solvers.protocol import Field

CLIFF_TOP = 1e6  # m. Beyond the mesh and the awake tiles stands dry land, which loses no water.
CHUNK = 64  # nodes whose edges are computed between two requests to memory


@kernel
def _load(
    source: Field, domain: Domain, physics: Physics, row: int, first: int, last: int, nodes: Field
) -> None:
    """Buffer a row from column `first` to `last`, with its halo."""
    rows, columns = domain.bed.shape
    origin = np.int64(slot(row, NODE_RING)) + HALO - first
    start = first - HALO
    while start < last + HALO:
        stop, is_awake = start, False
        while stop < last + HALO:
            inside = 0 <= row < rows and 0 <= stop < columns
            next_awake = inside and domain.awake[row // TILE, stop // TILE]
            if stop > start and next_awake != is_awake:
                break
            is_awake = next_awake
            stop = min((stop // TILE + 1) * TILE, columns if is_awake else last + HALO, last + HALO)
        if is_awake:
            where = Index(row), Index(start), Index(stop - start)
            load_nodes(source, domain.bed, *where, physics, nodes, Index(origin + start))
        else:
            for field in range(NODE_RING[1]):
                for column in range(start, stop):
                    nodes[origin + field * STRIDE + column] = 0.0 if field else CLIFF_TOP
        start = stop


@kernel
def _cross_edges(
    domain: Domain, gravity: float, row: int, first: int, last: int, buffers: Buffers, listed: int
) -> None:
    """The edges that leave a row. Their arithmetic hides the wait for the `listed` rows."""
    nodes, bends, edges, _, ahead = buffers
    size = nodes.itemsize
    for done in range(0, last - first + 1, CHUNK):
        request(ahead, listed, done * size, CHUNK * size)
        k, count = Index(done), Index(min(CHUNK, last - first + 1 - done))
        lines = slot(row, NODE_RING) + k, slot(row + 1, NODE_RING) + k
        bent = slot(row, BEND_RING) + k, slot(row + 1, BEND_RING) + k
        where, out = (Index(row + 1), Index(first) + k, count), slot(row, EDGE_RING) + k
        edge_row(nodes, lines, bends, bent, domain.normals, *where, gravity, edges, out)


@kernel
def _sweep_run(
    stage: Stage,
    domain: Domain,
    physics: Physics,
    envelope: Envelope,
    surface: Field,
    band: int,
    first: int,
    last: int,
    buffers: Buffers,
) -> float:
    """Sweep one band from column `first` to `last`. Returns the inflow in m³/s."""
    nodes, bends, edges, peaks, ahead = buffers
    rows, area, state = domain.bed.shape[0], domain.area, stage.state
    bottom, start, count = band * TILE, Index(first), Index(last - first)
    inflow = 0.0
    # Each pass runs a row ahead of the next: nodes, then bends, then edges and the update.
    for row in range(bottom - 2 * HALO, min(bottom + TILE, rows)):
        _load(stage.source, domain, physics, row + 2, first, last, nodes)
        if row < bottom - 2:
            continue
        lines = slot(row, NODE_RING), slot(row + 1, NODE_RING), slot(row + 2, NODE_RING)
        spacing = domain.per_dx[min(max(row + 1, 0), rows - 1)], domain.per_dy
        out = slot(row + 1, BEND_RING)
        bend_row(nodes, lines, area, Index(row + 2), start, count, spacing, physics, bends, out)
        if row < bottom - 1:
            continue
        listed = list_rows(stage, domain, envelope, surface, row, first, ahead)
        _cross_edges(domain, physics.gravity, row, first, last, buffers, listed)
        if row < bottom:
            continue
        here, out = lines[0], slot(row, EDGE_RING)
        friction_row(nodes, here, area, Index(row + 1), start, count, physics, edges, out)
        inflow += cross_sides(
            nodes, here, domain, stage.waves, physics.gravity, row, first, last - first, edges, out
        )
        gains, where = (edges, (slot(row - 1, EDGE_RING), out), area), (Index(row), start, count)
        stored, result = (stage.a, stage.b, stage.c), (stage.final, stage.carry, stage.target)
        update_row(*gains, stored, stage.weights, *where, state, *result)
        if stage.final:
            fields = state[0], state[1], state[2], domain.bed
            settle_row(*fields, *where, physics, envelope, stage.time, surface, peaks)
    return inflow


@borrowing
def _sweep_band(
    stage: Stage,
    domain: Domain,
    physics: Physics,
    envelope: Envelope,
    report: Report,
    band: int,
    buffers: Buffers,
) -> float:
    """Sweep each run of awake tiles in a band. Returns the inflow in m³/s."""
    tiles, columns = domain.awake.shape[1], domain.bed.shape[1]
    inflow, start = 0.0, 0
    while start < tiles:
        stop = start
        while stop < min(tiles, start + MAX_RUN) and domain.awake[band, stop]:
            stop += 1
        first, last = start * TILE, min(stop * TILE, columns)
        start = max(stop, start + 1)
        if last <= first:
            continue
        for k in range(last - first):
            buffers.peaks[k] = buffers.peaks[STRIDE + k] = 0
        inflow += _sweep_run(
            stage, domain, physics, envelope, report.surface, band, first, last, buffers
        )
        if stage.final:
            _report_peaks(buffers.peaks, band, first, last, report)
    return inflow


@kernel
def _report_peaks(peaks: Field, band: int, first: int, last: int, report: Report) -> None:
    for left in range(first, last, TILE):
        signal = motion = 0.0
        for k in range(left - first, min(left + TILE, last) - first):
            signal = max(signal, peaks[k] if np.isfinite(peaks[k]) else np.inf)
            motion = max(motion, peaks[STRIDE + k])
        report.signal[band, left // TILE], report.motion[band, left // TILE] = signal, motion


@kernel
def sweep_bands(
    stages: tuple[Stage, Stage],
    domain: Domain,
    physics: Physics,
    envelope: Envelope,
    report: Report,
    inflows: Field,
    jobs: NDArray[np.int64],
) -> None:
    """Carry out (stage, band) pairs in order, and note the inflow of each in m³/s."""
    buffers = make_buffers(domain.bed)
    mode = flush_denormals()
    for k, band in jobs:
        inflows[k, band] = _sweep_band(stages[k], domain, physics, envelope, report, band, buffers)
    restore_denormals(mode)
