"""The fault of an event, with every input check. Light enough to run during a dry run."""

from dataclasses import replace

import numpy as np

from smong.data.faults import read_fault
from smong.data.faults.fault import Fault
from smong.errors import InputError
from smong.event import Source
from smong.geometry.region import Region
from smong.source.scaling import scaled_fault


def load_fault(source: Source, region: Region) -> Fault:
    """The checked fault, with longitudes in the region's convention. `source.file` is a path."""
    fault = read_fault(source.file, source.reference) if source.file else scaled_fault(source)
    fault = replace(fault, lon=region.unwrap(fault.lon))
    if source.rigidity_gpa:
        rigidity = np.full(len(fault), source.rigidity_gpa * 1e9)
        fault = replace(fault, rigidity=rigidity, stated_moment=None)
    if source.timing == "instant":
        fault = replace(fault, rupture_time=np.zeros(len(fault)), rise_time=np.zeros(len(fault)))
    if share_inside(fault, region) == 0:
        lon, lat = (float(np.median(values)) for values in fault.point(0.5, 0.5))
        raise InputError(
            source.file or "the event file",
            f"the fault, near lon {(lon + 180) % 360 - 180:.2f}, lat {lat:.2f}, "
            f"is outside the region ({region})",
            "Widen the region, or check the signs and order of lon and lat.",
        )
    return fault


def share_inside(fault: Fault, region: Region) -> float:
    """The share of slip times area that lies under the region."""
    fractions = np.linspace(0.1, 0.9, 5)
    inside = [region.contains(*fault.point(a, d)) for a in fractions for d in fractions]
    weights = np.abs(fault.slip) * fault.length * fault.width
    return float(np.average(np.mean(inside, axis=0), weights=weights))
