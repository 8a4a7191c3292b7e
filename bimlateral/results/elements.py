"""The joined structure as finite elements, for the results."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from bimlateral.arrays import Floats, portions
from bimlateral.checks import Analysis
from bimlateral.checks.diaphragms.collectors import Collector
from bimlateral.records import AnalysisModel, Check
from bimlateral.records.elements import Bars, Links, Surfaces, Tributary
from bimlateral.results.arms import with_arms_as_links
from bimlateral.results.cases import ReportedCases
from bimlateral.results.decks import decks_of
from bimlateral.results.forces import ForcesOnDemand
from bimlateral.solver.components import FREEDOMS, TRANSLATIONS

_NO_TRANSLATION = 1e-300
"""Keeps a mode that moves no node from dividing by zero."""
_NODES_AT_ONCE = 4000
"""How many nodes are moved at a time. All at once would need several copies of the mode shapes."""


def analysis_model(
    analysis: Analysis, cases: ReportedCases | None, checks: Sequence[Check], collectors: Sequence[Collector]
) -> AnalysisModel:
    """The mesh with its stiffness, loads, displacements and forces. `cases` is None if it could not be solved."""
    framing, structure, patches = analysis.framing, analysis.system.structure, analysis.gravity.tributary
    mesh, segments = framing.mesh, structure.segments
    shells, plates = (
        Surfaces(nodes=part.nodes, member=member, modulus=part.modulus, poisson=part.poisson, thickness=part.thickness)
        for part, member in ((structure.shells, mesh.shells.member), (structure.plates, mesh.plates.member))
    )
    grades = [member.grade for member in framing.members]
    every_case = zip(cases.names, cases.loadings, strict=True) if cases else ()
    loads = {name: loading for name, loading in every_case if loading}
    model = AnalysisModel(
        axes=framing.axes,
        points=mesh.points,
        restrained=mesh.restrained,
        diaphragm=mesh.diaphragm,
        sections=framing.sections,
        materials=np.reshape([(grade.modulus, grade.poisson, grade.unit_weight) for grade in grades], (-1, 3)),
        bars=Bars(
            nodes=segments.nodes,
            member=mesh.segments.member,
            section=mesh.segments.section,
            depth_axis=segments.depth_axis,
            modulus=segments.modulus,
            shear_modulus=segments.shear_modulus,
            area=segments.area,
            inertia=segments.inertia,
            shear_area=segments.shear_area,
            torsion_constant=segments.torsion_constant,
            end_stiffness=mesh.segments.end_stiffness,
        ),
        shells=shells,
        plates=plates,
        links=Links(node=mesh.links.node, ends=mesh.links.ends, position=mesh.links.position, rigid=mesh.links.rigid),
        loads=loads,
        displacements=cases.nodes if cases else {},
        mode_shapes=partial(_mode_shapes, analysis),
        tributary=Tributary(polygon=patches.polygon, level=patches.level, member=patches.member),
        envelope=framing.envelope,
        decks=partial(decks_of, analysis.system, analysis.dynamics, loads) if analysis.dynamics else {},
        forces=ForcesOnDemand(analysis, analysis.response, checks, collectors) if analysis.response else None,
    )
    return with_arms_as_links(model, segments.arms)


def _mode_shapes(analysis: Analysis) -> Floats:
    """The shapes of the modes, (modes, nodes, 6), each with a greatest translation of 1."""
    count = len(analysis.framing.mesh.points)
    if not analysis.response:
        return np.zeros((0, count, FREEDOMS))
    modes = analysis.response.modes
    shapes = np.empty((len(modes.masters), count, FREEDOMS))
    for nodes in portions(count, _NODES_AT_ONCE):
        shapes[:, nodes] = modes.displacements_at(nodes)
    for shape in shapes:
        shape /= abs(shape[:, TRANSLATIONS]).max(initial=_NO_TRANSLATION)
    return shapes
