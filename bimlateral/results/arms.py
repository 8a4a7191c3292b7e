"""The arms of the segments as nodes and rigid links, which every other program can model."""

from dataclasses import replace

import numpy as np

from bimlateral.arrays import Floats, stack
from bimlateral.records import AnalysisModel
from bimlateral.records.elements import Links
from bimlateral.solver.components import FREEDOMS
from bimlateral.solver.elements import rigid_offset


def with_arms_as_links(model: AnalysisModel, arms: Floats) -> AnalysisModel:
    """The model with a node at the tip of each of the (bars, 2 ends, xyz) arms, linked rigidly to its joint."""
    has_arm = arms.any(axis=2)
    if not has_arm.any():
        return model
    joints, arms = model.bars.nodes[has_arm], arms[has_arm]
    count = len(joints)
    tips = len(model.points) + np.arange(count)
    nodes = model.bars.nodes.copy()
    nodes[has_arm] = tips
    links = Links(
        node=tips, ends=np.column_stack([joints, joints]), position=np.zeros(count), rigid=np.full(count, True)
    )
    to_tips = rigid_offset(arms)

    def with_tips(movements: Floats) -> Floats:
        """Movements (..., nodes, 6), followed by those of the tips."""
        of_tips = np.einsum("tij,...tj->...ti", to_tips, movements[..., joints, :])
        return np.concatenate([movements, of_tips], axis=-2)

    return replace(
        model,
        points=np.concatenate([model.points, model.points[joints] + arms]),
        restrained=np.concatenate([model.restrained, np.zeros((count, FREEDOMS), dtype=bool)]),
        diaphragm=np.concatenate([model.diaphragm, np.full(count, -1)]),
        bars=replace(model.bars, nodes=nodes),
        links=stack([model.links, links]),
        displacements=lambda: {case: with_tips(moved) for case, moved in model.displacements.items()},
        mode_shapes=lambda: with_tips(model.mode_shapes),
        decks=lambda: model.decks,  # Otherwise `replace` would work them out.
    )
