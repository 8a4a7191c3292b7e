"""The loads on like columns, worked out for all of them at once: their combinations, and the magnifying of moments."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from bimlateral.arrays import Bools, Floats, Ints
from bimlateral.calculation import Calculation
from bimlateral.checks.concrete import tolerances as tol
from bimlateral.checks.concrete.interaction import BEAM_COLUMN_STEEL, COLUMN_STEEL, Interaction, SteelMeasure
from bimlateral.checks.concrete.job import ConcreteJob
from bimlateral.checks.concrete.log import CheckLog
from bimlateral.checks.concrete.outermost import outermost
from bimlateral.checks.concrete.slenderness import BracedLength, SlenderAxis, sustained_share
from bimlateral.codes import aci318
from bimlateral.codes.aci318.sections import Section as ColumnShape
from bimlateral.sections.section import Section
from bimlateral.solver.components import M_MAJOR, M_MINOR, N

STATIONS = (0.0, 0.5, 1.0)
"""The foot, the middle and the head of a segment's clear length."""
_MIDDLE = 1


class ColumnType(NamedTuple):
    """All that like columns have in common. They differ only in their forces and their materials."""

    section: Section
    """The smallest."""
    shape: ColumnShape
    bars: float | None
    """The area of all the longitudinal bars, if the criteria state it."""
    share: float
    """The share of the concrete, and so of the bars, that `section` and `bars` stand for."""
    stirrups: float | None
    stirrup_spacing: float | None
    modulus: float
    edition: aci318.Edition
    unbraced_length: float
    has_joints: bool
    """The unbraced length is more than one segment, so the end moments of a segment do not give its curvature."""
    k: tuple[float, float]
    """The effective length factors for bending over the depth and over the width."""
    is_beam: bool
    """It is a beam, whose vertical shear has its own check."""
    depth_is_level: bool
    """The depth of the section lies nearer to level than to upright, as in a beam on its side."""

    @property
    def steel_steps(self) -> tuple[float, ...]:
        """The ratios of steel to choose from."""
        return BEAM_COLUMN_STEEL if self.is_beam else COLUMN_STEEL


class ColumnForces(NamedTuple):
    """The forces in some columns that have equally many segments."""

    combined: Floats
    """(6, `STATIONS`, columns, combinations, segments)."""
    dead: Floats
    """(columns, segments): the compression under the unfactored dead load."""

    @classmethod
    def of(cls, job: ConcreteJob, columns: Sequence[Floats]) -> "ColumnForces":
        """The combined forces, from those of each column, which are (cases, segments, `STATIONS`, 6)."""
        by_case = np.stack(columns, axis=1)
        combined = job.strength.apply(by_case).transpose(4, 3, 1, 0, 2)
        # With each force in one piece of memory, its greatest over the stations is quickly found.
        return cls(np.rint(combined, order="C"), -by_case[job.dead_case, :, :, _MIDDLE, N])


class MagnifiedLoads(NamedTuple):
    """A column's loads with their moments magnified."""

    interaction: Interaction
    axes: tuple[SlenderAxis, SlenderAxis]
    is_very_slender: bool
    """Under some load the magnifier is more than the code allows, and the moment is taken at that limit."""


def magnified_loads(job: ConcreteJob, kind: ColumnType, forces: ColumnForces) -> list[MagnifiedLoads]:
    """The loads that can govern each column, from one load for each combination and segment."""
    major, minor = _slender_axes(job, kind, forces)
    major_moments, too_slender_major = major.magnified_moments()
    minor_moments, too_slender_minor = minor.magnified_moments()
    too_slender = too_slender_major | too_slender_minor

    # Each segment is tried with the greatest and with the least of its compression.
    least_compression = -forces.combined[N].max(axis=0).reshape(major.p_u.shape)
    compression = np.hstack([major.p_u, least_compression])
    loads = np.stack([compression, np.tile(major_moments, 2), np.tile(minor_moments, 2)], axis=-1)
    segment_count = forces.dead.shape[1]
    found = []
    for n in range(len(loads)):
        kept = outermost(loads[n], kind.section.depth, kind.section.width)
        # Both halves of the loads have the same moments.
        source = kept % major_moments.shape[1]
        axes = major.of_member(n), minor.of_member(n)
        interaction = Interaction(
            log=job.log,
            shape=kind.shape,
            loads=loads[n, kept],
            combinations=[job.strength.names[load // segment_count] for load in source.tolist()],
            steel_steps=kind.steel_steps,
            given=kind.bars / kind.shape.area if kind.bars else None,
            measure=SteelMeasure("bars", kind.shape.area / kind.share, "section_area"),
            working_of_load=partial(_magnifying, job.log, axes, too_slender[n], source),
        )
        found.append(MagnifiedLoads(interaction, axes, bool(too_slender[n].any())))
    return found


def _magnifying(
    log: CheckLog, axes: Sequence[SlenderAxis], too_slender: Bools, source: Ints, kept: int
) -> tuple[Calculation, ...]:
    """The magnifying of a kept load's moments, unless they are beyond what the clause covers."""
    load = source.item(kept)
    return () if too_slender[load] else tuple(axis.working(log, load) for axis in axes)


def _slender_axes(job: ConcreteJob, kind: ColumnType, forces: ColumnForces) -> tuple[SlenderAxis, SlenderAxis]:
    """The columns bent over their depth and over their width. The arrays are (columns, combinations × segments)."""
    count = len(forces.dead)
    compression = -forces.combined[N].min(axis=0)
    beta_dns = sustained_share(job, forces.dead[:, None], compression).reshape(count, -1)

    def axis(moments: Floats, *, h: float, i_g: float, k: float) -> SlenderAxis:
        """The columns bent by these moments over their side `h`."""
        length = BracedLength(
            l_u=kind.unbraced_length, h=h, a_g=kind.shape.area, i_g=i_g, e_c=kind.modulus, k=k, edition=kind.edition
        )
        m_1, m_2 = _end_moments(moments.reshape(len(STATIONS), count, -1), has_joints=kind.has_joints)
        return SlenderAxis(length=length, p_u=compression.reshape(count, -1), m_1=m_1, m_2=m_2, beta_dns=beta_dns)

    section, (k_major, k_minor) = kind.section, kind.k
    return (
        axis(forces.combined[M_MAJOR], h=section.depth, i_g=section.ix, k=k_major),
        axis(forces.combined[M_MINOR], h=section.width, i_g=section.iy, k=k_minor),
    )


def _end_moments(moments: Floats, *, has_joints: bool) -> tuple[Floats, Floats]:
    """M1 and M2 of each load, from moments (`STATIONS`, ...).

    A length that is loaded between its ends is taken to be in single curvature under its greatest moment.
    """
    foot, middle, head = moments
    foot_is_larger = abs(foot) > abs(head)
    larger = np.where(foot_is_larger, foot, head)
    smaller = -np.where(foot_is_larger, head, foot)
    off_the_straight_line = abs(middle - (foot + head) / 2)
    loaded_between_ends = has_joints | (off_the_straight_line > tol.TRANSVERSE_LOAD * abs(larger))
    larger = np.where(abs(middle) > abs(larger), middle, larger)
    return np.where(loaded_between_ends, -larger, smaller), larger
