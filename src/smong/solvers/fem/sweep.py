"""One evaluation of the rates over the awake tiles, with the update that follows it.

A band is a row of tiles. Each is swept from south to north through buffers that stay in the
cache, and comes out the same whichever thread takes it.
"""

from typing import NamedTuple

import numba
import numpy as np

from smong.jit import flush_denormals, kernel, restore_denormals, threaded
from smong.solvers.envelope import Envelope
from smong.solvers.fem.layout import (
    BEND_FIELDS,
    EDGE_FIELDS,
    HALO,
    MAX_RUN,
    NEXT,
    NODE_FIELDS,
    RING,
    STRIDE,
    TILE,
    Domain,
    Index,
    Physics,
    Report,
)
from smong.solvers.fem.rates import (
    TO_EAST,
    TO_NORTH,
    TO_NORTH_EAST,
    bend_row,
    edge_row,
    gather_row,
    load_nodes,
)
from smong.solvers.fem.sides import cross_sides
from smong.solvers.fem.update import combine_row, settle_row, store_row
from smong.solvers.protocol import Field

KEEP, ADD, FINISH = range(3)
CLIFF_TOP = 1e6  # m. Beyond the mesh and the awake tiles stands dry land, which loses no water.


class Stage(NamedTuple):
    """target = state + weights · (rates of source, a, b, c)."""

    state: Field
    source: Field
    a: Field
    b: Field
    c: Field
    weights: Field  # s
    target: Field
    action: int  # KEEP the rates in `kept`, ADD them to it, or FINISH the step
    kept: Field
    levels: Field  # of the sea outside
    time: np.floating


class Buffers(NamedTuple):
    nodes: Field
    bends: Field
    edges: Field
    rates: Field
    values: Field
    peaks: Field


@kernel
def _buffers(like: Field) -> Buffers:
    return Buffers(
        np.empty(RING * NODE_FIELDS * STRIDE, like.dtype),
        np.empty(RING * BEND_FIELDS * STRIDE, like.dtype),
        np.empty(2 * 3 * EDGE_FIELDS * STRIDE, like.dtype),
        np.empty(3 * STRIDE, like.dtype),
        np.empty(3 * STRIDE, like.dtype),
        np.empty(2 * STRIDE, like.dtype),
    )


@kernel
def _slots(row: int, fields: int) -> tuple[Index, Index, Index]:
    """Where a row and its two neighbours are buffered, from south to north."""
    size = fields * STRIDE
    return Index((row - 1) % RING * size), Index(row % RING * size), Index((row + 1) % RING * size)


@kernel
def _load(
    source: Field, domain: Domain, physics: Physics, row: int, first: int, last: int, nodes: Field
) -> None:
    """Buffer a row from column `first` to `last`, with its halo."""
    rows, columns = domain.bed.shape
    origin = row % RING * NODE_FIELDS * STRIDE + HALO - first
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
            for field in range(NODE_FIELDS):
                for column in range(start, stop):
                    nodes[origin + field * STRIDE + column] = 0.0 if field else CLIFF_TOP
        start = stop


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
    nodes, bends, edges, rates, values, peaks = buffers
    rows = domain.bed.shape[0]
    bottom, start, count = band * TILE, Index(first), Index(last - first)
    inflow = 0.0
    for row in range(bottom - 2 * HALO, min(bottom + TILE, rows)):
        _load(stage.source, domain, physics, row + 2, first, last, nodes)
        if row < bottom - 2:
            continue
        along_x = physics.damping * domain.per_dx[min(max(row + 1, 0), rows - 1)]
        along_y = physics.damping * domain.per_dy
        here, above, second = _slots(row + 1, NODE_FIELDS)
        bend_rows = _slots(row, BEND_FIELDS)
        where = Index(row + 2), start, count
        bend_row(
            nodes, here, above, second, domain.area, *where, along_x, along_y, bends, bend_rows[2]
        )
        if row < bottom - 1:
            continue
        where, size = (Index(row + 1), start, count), 3 * EDGE_FIELDS * STRIDE
        edge_rows = Index((row - 1) % 2 * size), Index(row % 2 * size)
        ends = (here + NEXT, TO_EAST), (above, TO_NORTH), (above + NEXT, TO_NORTH_EAST)
        for k in range(3):
            there, out = ends[k][0], edge_rows[1] + ends[k][1]
            edge_row(
                nodes, here, there, domain.normals, Index(k), *where, physics.gravity, edges, out
            )
        if row < bottom:
            continue
        gather_row(
            nodes, here, edges, edge_rows, bends, bend_rows, domain.area, *where, physics, rates
        )
        inflow += cross_sides(
            nodes, here, domain, stage.levels, physics.gravity, row, first, last - first, rates
        )
        where = Index(row), start, count
        combine_row(stage.state, rates, stage.a, stage.b, stage.c, stage.weights, *where, values)
        if stage.action == FINISH:
            settle_row(values, domain.bed, *where, physics, envelope, stage.time, surface, peaks)
        else:
            store_row(rates, *where, stage.action == ADD, stage.kept)
        store_row(values, *where, np.bool_(False), stage.target)
    return inflow


@kernel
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
        buffers.peaks.fill(0)
        inflow += _sweep_run(
            stage, domain, physics, envelope, report.surface, band, first, last, buffers
        )
        if stage.action == FINISH:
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
def _sweep_share(
    stage: Stage,
    domain: Domain,
    physics: Physics,
    envelope: Envelope,
    report: Report,
    thread: int,
    threads: int,
    inflow: Field,
) -> None:
    mode, buffers = flush_denormals(), _buffers(domain.bed)
    for band in range(thread, len(inflow), threads):
        inflow[band] = _sweep_band(stage, domain, physics, envelope, report, band, buffers)
    restore_denormals(mode)


@threaded
def _sweep_shares(
    stage: Stage,
    domain: Domain,
    physics: Physics,
    envelope: Envelope,
    report: Report,
    threads: int,
    inflow: Field,
) -> None:
    for thread in numba.prange(threads):
        _sweep_share(stage, domain, physics, envelope, report, np.int64(thread), threads, inflow)


def sweep(
    stage: Stage, domain: Domain, physics: Physics, envelope: Envelope, report: Report
) -> float:
    """Carry out a stage. Returns the inflow through the sides in m³/s."""
    inflow = np.zeros(len(domain.awake))
    threads = min(numba.get_num_threads(), len(inflow))
    if threads == 1:
        _sweep_share(stage, domain, physics, envelope, report, 0, 1, inflow)
    else:
        _sweep_shares(stage, domain, physics, envelope, report, threads, inflow)
    return float(inflow.sum())
