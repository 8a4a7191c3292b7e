"""How far the points of a span sink below its supports."""

import numpy as np

from bimlateral.arrays import Floats, Ints
from bimlateral.checks.analysis import Analysis
from bimlateral.checks.spans.solved import Spans
from bimlateral.model.cases import DEAD
from bimlateral.solver.components import UZ


def sags_of(analysis: Analysis, spans: Spans, segments: Ints, places: Floats, cases: list[int]) -> Floats:
    """(cases, segments, places): the sag from the line between the supports, or from a cantilever's root.

    `cases` are gravity cases, with the dead load among them, and `places` are fractions of each segment.
    """
    assert analysis.response is not None
    effects, runs = analysis.response.nominal, spans.runs
    # The gravity cases are all solved in the first stiffness state, so their numbers are columns of its solution.
    solution = effects.solved[0].solution
    sinking = -solution.deflections(segments, places, cases)[..., UZ]
    support_nodes = analysis.framing.mesh.segments.nodes.ravel()[runs.ends[segments]]
    support_sinking = -solution.displacements_at(support_nodes, UZ)[cases]
    at_start, at_end = support_sinking[..., :1], support_sinking[..., 1:]

    # A cantilever's root is the end that sinks less under dead load.
    dead = cases.index(effects.index[DEAD])
    root_fraction = np.where(at_end[dead] < at_start[dead], 1.0, 0.0)
    span_fraction = runs.along[segments] @ [1 - places, places]
    fraction = np.where(spans.cantilever[segments, None], root_fraction, span_fraction)
    return np.asarray(sinking - (at_start * (1 - fraction) + at_end * fraction))
