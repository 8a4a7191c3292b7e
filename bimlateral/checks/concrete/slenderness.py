"""The growth of moments between the braced ends of a column or wall (§6.6.4). Sway is in the analysis itself."""

from dataclasses import dataclass
from typing import TypedDict

import numpy as np

from bimlateral.arrays import Bools, Floats
from bimlateral.calculation import Calculation
from bimlateral.checks.concrete.job import ConcreteJob
from bimlateral.checks.concrete.log import CheckLog
from bimlateral.codes import aci318
from bimlateral.codes.aci318.limits import MOST_MAGNIFIER, least_eccentricity

_SHARE_DECIMALS = 2
"""βdns is rounded to this, so that like members share their calculations."""


class BracedLength(TypedDict):
    """The arguments of `aci318.magnified_moment` that do not vary with the load."""

    l_u: float
    h: float
    a_g: float
    i_g: float
    e_c: float
    k: float
    edition: aci318.Edition


@dataclass(frozen=True, slots=True, kw_only=True)
class SlenderAxis:
    """A braced length in compression, bent about one axis. Each array has a value for each load."""

    length: BracedLength
    p_u: Floats
    m_1: Floats
    """The smaller end moment. In single curvature its sign is the opposite of that of `m_2`."""
    m_2: Floats
    """The larger end moment."""
    beta_dns: Floats

    def magnified_moments(self) -> tuple[Floats, Bools]:
        """The magnified moments; and where the magnifier passes the code's limit, and that limit is taken instead."""
        moments = aci318.magnified_moments(
            p_u=self.p_u, m_1=self.m_1, m_2=self.m_2, beta_dns=self.beta_dns, **self.length
        )
        too_slender = np.isinf(moments)
        first_order = np.maximum(abs(self.m_2), self.p_u * least_eccentricity(self.length["h"]))
        return np.where(too_slender, MOST_MAGNIFIER * first_order, moments), too_slender

    def of_member(self, row: int) -> "SlenderAxis":
        """One of several like members, whose arrays are (members, loads)."""
        return SlenderAxis(
            length=self.length, p_u=self.p_u[row], m_1=self.m_1[row], m_2=self.m_2[row], beta_dns=self.beta_dns[row]
        )

    def working(self, log: CheckLog, load: int) -> Calculation:
        """The calculation of one load's magnified moment."""
        return log.calculate(
            aci318.magnified_moment,
            p_u=float(self.p_u[load]),
            m_1=float(self.m_1[load]),
            m_2=float(self.m_2[load]),
            beta_dns=float(self.beta_dns[load]),
            **self.length,
        )


def sustained_share(job: ConcreteJob, dead: Floats, compression: Floats) -> Floats:
    """βdns, the share of each factored compression (..., combinations, places) that the dead load gives.

    `dead` is the compression at each place under the unfactored dead load.
    """
    factored_dead = job.dead_factors(job.strength)[:, None] * dead
    return np.asarray((factored_dead / np.maximum(compression, 1.0)).clip(0, 1).round(_SHARE_DECIMALS))
