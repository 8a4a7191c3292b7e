"""Demand over capacity, for many frames and combinations at once."""

from typing import Any, NamedTuple

import numpy as np

from bimlateral.arrays import Bools, Floats, Ints
from bimlateral.checks.steel.demands import Demands
from bimlateral.checks.steel.service import Service
from bimlateral.codes import aisc360

FORCES = ("sagging", "hogging", "minor", "shear", "shear_minor", "compression", "tension", "reaction")
LIMITS = (*FORCES, "interaction", "live", "total", "wet")
DIRECT_ANALYSIS = 0.8
"""The factor on stiffness."""


class Rating(NamedTuple):
    """Each is (`LIMITS`, rows)."""

    ratio: Floats
    combination: Ints


class Sag(NamedTuple):
    """The deflections of each row with its own stiffness, and their limits."""

    live: Floats
    total: Floats
    live_limit: Floats
    total_limit: Floats
    gain: Floats
    wet: Floats
    camber: Floats
    levelled: Bools


def rate(
    demands: Demands, service: Service, numbers: Any, method: aisc360.Method, softer: Floats | float = 1.0
) -> Rating:
    """`numbers` are those of `Capacities`. `softer` is the stiffness analysed over that of the bare section."""
    d, n = demands, numbers[:, None]
    ratios = [
        _over(d.sagging, np.minimum(d.cb_top * n["sagging"], n["sagging_most"])),
        _over(d.hogging, np.minimum(d.cb_bottom * n["hogging"], n["hogging_most"])),
        *(_over(getattr(d, name), n[name]) for name in FORCES[2:-1]),
        _over(d.reaction, n["connection"]),
    ]
    sagging, hogging, minor, _, _, compression, tension, _ = ratios
    bending = np.zeros((len(numbers), 1))
    for ratio, inertia, length, cm in (
        (np.maximum(sagging, hogging), "ix", "lcx", d.cm_major),
        (minor, "iy", "lcy", d.cm_minor),
    ):
        if not (ratio.any() and d.compression.any()):
            bending = bending + ratio
            continue
        amplifier = aisc360.member_amplifiers(
            pr=d.compression,
            inertia=n[inertia],
            length=n[length],
            cm=cm,
            stiffness_factor=DIRECT_ANALYSIS,
            method=method,
        )
        bending = bending + ratio * (np.where(ratio > 0, amplifier, 1.0) if amplifier.max() == np.inf else amplifier)
    axial = np.maximum(compression, tension)
    ratios.append(aisc360.interaction_ratios(pr=axial, pc=1.0, mrx=bending, mcx=1.0, symmetric=n["symmetric"] > 0))

    rows = np.arange(len(numbers))
    # Of combinations that differ only by rounding, the first has the plainest name.
    worst = [(ratio >= ratio.max(axis=1, keepdims=True) * (1 - 1e-6)).argmax(axis=1) for ratio in ratios]
    sag = sag_of(service, numbers, softer)
    found = [ratio[rows, at] for ratio, at in zip(ratios, worst, strict=True)]
    wet = np.minimum(service.gradient * numbers["wet"], numbers["wet_most"])
    found += [sag.live / sag.live_limit, sag.total / sag.total_limit, wet_moments(service, method) / wet]
    return Rating(np.array(found), np.array([*worst, *[0 * rows] * 3]))


def _over(demand: Floats, capacity: Floats) -> Floats:
    """A force that a batch does not have needs only one combination."""
    return demand / capacity if demand.any() else np.zeros((len(demand), 1))


def sag_of(service: Service, numbers: Any, softer: Floats | float = 1.0) -> Sag:
    # Commentary I3.2: a continuous beam is composite only where it sags.
    gain = np.where(service.continuous, 0.6 * numbers["gain"] + 0.4, numbers["gain"])
    wet = np.minimum(service.wet, 1.0) * service.dead
    dead = (wet + (service.dead - wet) / gain) * softer
    # A simple composite span is cambered for its wet concrete if it needs to be, unless a camber is stated.
    levelled = (numbers["levelled"] > 0) & ~service.continuous
    camber = np.minimum(np.where(levelled, wet * softer, numbers["camber"]), dead).clip(0)
    span = numbers["span"] * (1 + numbers["cantilever"])
    return Sag(
        live=service.live / gain * softer,
        total=abs(dead + service.added / gain * softer - camber),
        live_limit=span / numbers["live_limit"],
        total_limit=span / numbers["total_limit"],
        gain=gain,
        wet=wet,
        camber=camber,
        levelled=levelled & (camber > 0),
    )


def wet_factors(wet: Floats, live: Floats, method: aisc360.Method) -> tuple[Floats, Floats]:
    """On the wet concrete and on the construction load."""
    if method == "ASD":
        return np.ones_like(wet), np.ones_like(wet)
    alone = 0.2 * wet > 1.6 * live
    return np.where(alone, 1.4, 1.2), np.where(alone, 0.0, 1.6)


def wet_moments(service: Service, method: aisc360.Method) -> Floats:
    on_wet, on_live = wet_factors(service.wet, service.construction, method)
    return service.dead_moment * (on_wet * service.wet + on_live * service.construction)
