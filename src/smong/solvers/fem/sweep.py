"""One pass over the mesh: two evaluations of the rates, with the updates that follow them.

A patch is swept from south to north, each loop a row behind the one before, through rings that
stay in the cache. It computes its own halo, so patches share nothing and can come in any order.
"""

import numpy as np
from numpy.typing import NDArray

from smong.intrinsics import flush_denormals, restore_denormals, take_ticket
from smong.jit import borrowing, fused
from smong.lanes import WIDTH, Cursor, behind, cursor, filled, largest, peek, prefetch
from smong.solvers.envelope import Envelope
from smong.solvers.fem.layout import (
    AREA,
    BASES,
    BENDS,
    CLIFF_TOP,
    GAINS,
    MESH_FIELDS,
    NODES,
    RATES,
    STRIDE,
    TILE,
    Domain,
    Pass,
    Physics,
    Report,
    Span,
    Triple,
    awake_row,
    get,
    packed_row,
    plus,
    put,
    ring_row,
)
from smong.solvers.fem.rates import (
    DEPTH,
    SHARPER,
    SURFACE,
    exchanges,
    node_rates,
    set_bend,
    set_node,
)
from smong.solvers.fem.sides import cross_sides
from smong.solvers.fem.update import changes, settle
from smong.solvers.protocol import Field

_STATE, _MESH = 3 * WIDTH, MESH_FIELDS * WIDTH  # values in a packed vector


@fused
def _zeros(like: Cursor) -> Triple:
    zero = filled(like, 0)
    return zero, zero, zero


@fused
def _fetch(row: Cursor, k: int, fields: int) -> None:
    """Ask for a vector of a later row, since a patch's rows are too short to be foreseen."""
    for field in range(fields):
        prefetch(row + (k * fields + field) * WIDTH)


@fused
def _north(packed: Field, span: Span, rows: int) -> Cursor:
    return cursor(packed, (span.row + rows, span.first, 0, 0))


@fused
def _set_asleep(node: Cursor) -> None:
    node[SURFACE] = CLIFF_TOP
    put(node + DEPTH, STRIDE, _zeros(node))


@fused
def _load_row(rings: Cursor, span: Span, source: Field, domain: Domain, physics: Physics) -> None:
    awake, nodes = awake_row(domain, span), ring_row(rings, NODES, span.row)
    state, bed = packed_row(source, span), packed_row(domain.bed, span)
    for k in range(span.count):
        if peek(awake, k):
            _fetch(_north(domain.bed, span, 1), k, 1)
            set_node(nodes + k * WIDTH, get(state + k * _STATE, WIDTH), bed[k * WIDTH], physics)
        else:
            _set_asleep(nodes + k * WIDTH)


@fused
def _bend_row(rings: Cursor, span: Span, wanted: Cursor, domain: Domain, physics: Physics) -> None:
    row, awake, mesh = span.row, awake_row(domain, span), packed_row(domain.mesh, span)
    below, above = ring_row(rings, NODES, row - 1), ring_row(rings, NODES, row + 1)
    nodes, bends = ring_row(rings, NODES, row), ring_row(rings, BENDS, row)
    per_spacing = domain.per_dx[min(max(row, 0), len(domain.bed) - 1)], domain.per_dy
    for k in range(span.count):
        i = k * WIDTH
        if peek(awake, k):
            _fetch(wanted, k, 3)
            column = below + i, nodes + i, above + i
            set_bend(bends + i, column, mesh[k * _MESH + AREA], per_spacing, physics)
        else:
            for field in range(0, SHARPER + 1, STRIDE):
                bends[i + field] = 0


@fused
def _from_west(previous: Triple, own: Triple) -> Triple:
    return behind(previous[0], own[0]), behind(previous[1], own[1]), behind(previous[2], own[2])


@fused
def _edge_row(
    rings: Cursor, span: Span, wanted: tuple[Cursor, int, Cursor], domain: Domain
) -> None:
    """All that a row gains through its edges. What it sends north waits in the gains."""
    row, awake, mesh = span.row, awake_row(domain, span), packed_row(domain.mesh, span)
    nodes, above = ring_row(rings, NODES, row), ring_row(rings, NODES, row + 1)
    bends, bends_above = ring_row(rings, BENDS, row), ring_row(rings, BENDS, row + 1)
    gains, net = ring_row(rings, GAINS, row), ring_row(rings, RATES, row)
    east = slant = _zeros(rings)
    for k in range(span.count):
        i, west, south_west = k * WIDTH, east, slant
        if peek(awake, k):
            _fetch(wanted[0], k, wanted[1])
            _fetch(wanted[2], k, 3 if wanted[1] == 3 else 0)
            around = nodes + i, above + i, bends + i, bends_above + i
            lost, east, north, slant = exchanges(*around, mesh + k * _MESH)
        else:
            lost = east = north = slant = _zeros(rings)
        gained = plus(get(gains + i, STRIDE), 1, _from_west(west, east))
        put(net + i, STRIDE, plus(gained, -1, lost))
        put(gains + i, STRIDE, plus(north, 1, _from_west(south_west, slant)))


@fused
def _friction_row(
    rings: Cursor, span: Span, wanted: Cursor, domain: Domain, physics: Physics
) -> None:
    nodes, rates = ring_row(rings, NODES, span.row), ring_row(rings, RATES, span.row)
    awake, mesh = awake_row(domain, span), packed_row(domain.mesh, span)
    for k in range(span.count):
        if peek(awake, k):
            _fetch(wanted, k, 3)
            i, area = k * WIDTH, mesh[k * _MESH + AREA]
            put(rates + i, STRIDE, node_rates(get(rates + i, STRIDE), nodes + i, area, physics))


@fused
def _predict_row(
    rings: Cursor,
    later: Cursor,
    span: Span,
    own: bool,
    plan: Pass,
    domain: Domain,
    physics: Physics,
) -> None:
    """From the source's rates to the nodes of the trial, in the `later` rings."""
    rates, awake = ring_row(rings, RATES, span.row), awake_row(domain, span)
    trial, bases = ring_row(later, NODES, span.row), ring_row(later, BASES, span.row)
    a, b, c = plan.past
    a, b, c = packed_row(a, span), packed_row(b, span), packed_row(c, span)
    state, kept = packed_row(plan.state, span), packed_row(plan.rates, span)
    bed = packed_row(domain.bed, span)
    for k in range(span.count):
        i, at = k * WIDTH, k * _STATE
        if not peek(awake, k):
            _set_asleep(trial + i)
            continue
        present = get(rates + i, STRIDE)
        to_trial, to_target = changes(plan, present, (a + at, b + at, c + at))
        set_node(trial + i, plus(get(state + at, WIDTH), 1, to_trial), bed[i], physics)
        put(bases + i, STRIDE, to_target)
        if own and 0 < k < span.count - 1:
            put(kept + at, WIDTH, present)


@fused
def _correct_row(
    rings: Cursor,
    span: Span,
    plan: Pass,
    domain: Domain,
    physics: Physics,
    envelope: Envelope,
    report: Report,
) -> float:
    """From the trial's rates to the target. Returns its greatest signal speed."""
    rates, bases = ring_row(rings, RATES, span.row), ring_row(rings, BASES, span.row)
    awake, stirred = awake_row(domain, span), cursor(report.stirred, (span.row // TILE, 0))
    state, target = packed_row(plan.state, span), packed_row(plan.target, span)
    bed, fastest = packed_row(domain.bed, span), filled(rings, 0)
    for k in range(1, span.count - 1):
        i, at, tile = k * WIDTH, k * _STATE, span.first + k
        if not peek(awake, k):
            continue
        prefetch(cursor(envelope.max_surface, (span.row + 1, 0)) + tile * WIDTH)
        prefetch(cursor(envelope.max_speed_squared, (span.row + 1, 0)) + tile * WIDTH)
        prefetch(cursor(envelope.rest_level, (span.row + 1, 0)) + tile * WIDTH)
        change = plus(get(bases + i, STRIDE), plan.second[0], get(rates + i, STRIDE))
        new = plus(get(state + at, WIDTH), 1, change)
        if plan.final:
            place = span.row, tile * WIDTH
            new, signal = settle(new, bed[i], place, plan.time, physics, envelope, stirred + tile)
            fastest = max(signal, fastest)
        put(target + at, WIDTH, new)
    return largest(fastest)


@fused
def _sweep_patch(
    patch: NDArray[np.int64],
    work: Field,
    plan: Pass,
    domain: Domain,
    physics: Physics,
    envelope: Envelope,
    report: Report,
) -> None:
    bottom, top, strip, west, east = patch
    first, count = west - 1, east - west + 2
    rings, later = cursor(work, (0, 0)), cursor(work, (1, 0))
    a, b, c = plan.past
    for i in range(0, work.size, WIDTH):
        rings[i] = 0
    for row in range(bottom - 4, top + 4):
        at = Span(row, first, count)
        _load_row(rings, at, plan.source, domain, physics)
        if row >= bottom - 2:
            _bend_row(
                rings, Span(row - 1, first, count), _north(plan.source, at, 1), domain, physics
            )
        if row >= bottom - 1:
            span, own = Span(row - 2, first, count), bottom <= row - 2 < top
            _edge_row(rings, span, (_north(domain.mesh, at, 0), 7, rings), domain)
            inflow = cross_sides(rings, span, domain, cursor(plan.waves, (0, 0)))
            _friction_row(rings, span, _north(plan.target, at, -3), domain, physics)
            _predict_row(rings, later, span, own, plan, domain, physics)
            if own:
                report.inflows[0, span.row, strip] = inflow
        if row >= bottom + 2:
            _bend_row(later, Span(row - 3, first, count), _north(a, at, -1), domain, physics)
        span = Span(row - 4, first, count)
        if row >= bottom + 3:
            _edge_row(later, span, (_north(b, at, -1), 3, _north(c, at, -1)), domain)
        if row >= bottom + 4:
            inflow = cross_sides(later, span, domain, cursor(plan.waves, (1, 0)))
            _friction_row(later, span, _north(plan.rates, at, -1), domain, physics)
            signal = _correct_row(later, span, plan, domain, physics, envelope, report)
            report.inflows[1, span.row, strip] = inflow
            report.pace[span.row, strip] = signal * max(domain.per_dx[span.row], domain.per_dy)


@borrowing
def sweep(
    work: Field,
    patches: NDArray[np.int64],
    taken: NDArray[np.int64],
    plan: Pass,
    domain: Domain,
    physics: Physics,
    envelope: Envelope,
    report: Report,
) -> None:
    """Each thread calls this with its own `work`, and takes the next patch whenever it is free."""
    mode, k = flush_denormals(), take_ticket(taken)
    while k < len(patches):
        _sweep_patch(patches[k], work, plan, domain, physics, envelope, report)
        k = take_ticket(taken)
    restore_denormals(mode)
