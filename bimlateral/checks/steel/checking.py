"""The steps of the steel checks, from a solved building to the checks and requirements of each member."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from bimlateral.arrays import Ints
from bimlateral.checks.analysis import Analysis, Checked
from bimlateral.checks.diaphragms.collectors import Collector
from bimlateral.checks.diaphragms.joint_forces import JointForces
from bimlateral.checks.seismic_system import cantilever_overstrength
from bimlateral.checks.steel.alternatives import SteelAlternatives
from bimlateral.checks.steel.capacity.strengths import SteelCapacities
from bimlateral.checks.steel.capacity.table import DesignTabulator
from bimlateral.checks.steel.cuts.checking import cut_checks
from bimlateral.checks.steel.demand.batches import batches_of
from bimlateral.checks.steel.demand.collectors import drag_forces
from bimlateral.checks.steel.demand.forces import SolvedSteel, forces_in
from bimlateral.checks.steel.demand.service import framing_weight_on_spans, service_of
from bimlateral.checks.steel.families.bases import base_checks
from bimlateral.checks.steel.families.composite import construction_checks, is_weakened, stud_requirements
from bimlateral.checks.steel.families.connections import connection_checks
from bimlateral.checks.steel.families.deflection import deflection_checks
from bimlateral.checks.steel.families.interaction import interaction_checks
from bimlateral.checks.steel.families.joist_loads import joist_requirements
from bimlateral.checks.steel.families.narrow_slabs import narrow_slab_checks
from bimlateral.checks.steel.families.strength import strength_checks
from bimlateral.checks.steel.families.torsion import torsion_checks
from bimlateral.checks.steel.identical_members import IdenticalMembers
from bimlateral.checks.steel.joint_zones import stiffener_requirements, stub_checks
from bimlateral.checks.steel.layout.designs import SegmentDesigns, designs_of
from bimlateral.checks.steel.layout.restraints import restraints_of
from bimlateral.checks.steel.notes import steel_assumptions, unknown_series
from bimlateral.checks.steel.outcomes import Outcome, RowResults, SharedRequirement
from bimlateral.checks.steel.rated_batch import RatedBatch
from bimlateral.checks.steel.suggestions.search import SectionSearch, suggested_sections
from bimlateral.checks.steel.whole_spans import with_whole_spans
from bimlateral.model.framing import Framing
from bimlateral.progress import counted
from bimlateral.records import Check, Requirement
from bimlateral.response import Response
from bimlateral.sections import Section


@dataclass(eq=False)
class RatedSteel:
    """The forces in a building's steel. They take much memory, so they are kept only for design."""

    batches: list[RatedBatch] = field(default_factory=list)
    representative: dict[int, int] = field(default_factory=dict)
    """For each member, the one among the batches that is identical to it."""


class _PlacedOutcome(NamedTuple):
    """An outcome, and where in its member it governs."""

    segment_in_member: int
    outcome: Outcome


class _RepresentativeResults:
    """What is found for the members that are really checked, by their numbers. Each stands for all identical to it."""

    def __init__(self) -> None:
        self.outcomes: dict[int, list[_PlacedOutcome]] = defaultdict(list)
        self.requirements: dict[int, list[SharedRequirement]] = defaultdict(list)
        self.searches: list[SectionSearch] = []

    def add(self, rated: RatedBatch) -> None:
        """Check a batch, and start the search for other sections if some of its members need one."""
        batch = rated.batch
        members, places = batch.forces.member.tolist(), batch.place.tolist()
        segment_in_member = (np.arange(len(places)) - batch.starts[batch.place]).tolist()
        failing = set()
        for row, result in _all_families(rated):
            if isinstance(result, SharedRequirement):
                self.requirements[members[row]].append(result)
            else:
                self.outcomes[members[row]].append(_PlacedOutcome(segment_in_member[row], result))
                # The search does not rate cuts or open slabs, so it could suggest a section that fails at them.
                if result.needs_another_section and not is_weakened(rated, row):
                    failing.add(places[row])
        if failing:
            self.searches.append(SectionSearch(rated, failing))


def check_steel(
    analysis: Analysis,
    response: Response,
    at_joints: JointForces,
    collectors: Sequence[Collector],
    kept: RatedSteel | None = None,
) -> Checked:
    """The checks and requirements of every steel column, beam, brace and joist that was analysed."""
    segments = _steel_segments(analysis.framing)
    if not len(segments):
        return Checked()
    joints = at_joints.joints
    restraints = restraints_of(analysis, joints)
    designs = designs_of(analysis, restraints, segments)
    drag = drag_forces(analysis, response, at_joints, collectors)
    steel = SolvedSteel(
        analysis=analysis,
        response=response,
        joints=joints,
        restraints=restraints,
        drag=drag,
        base_overstrength=cantilever_overstrength(analysis),
    )

    identical = IdenticalMembers(steel, designs)
    results = _RepresentativeResults()
    for rated in _rated_batches(steel, designs, identical):
        results.add(rated)
        if kept:
            kept.batches.append(rated)
    representative = dict(sorted(identical.representative.items()))
    if kept:
        kept.representative = representative
    # Whoever keeps the forces chooses sections for itself.
    suggested = {} if kept else suggested_sections(analysis, results.searches, representative)

    required_kinds = {requirement.kind for own in results.requirements.values() for requirement in own}
    has_collectors = bool(np.isin(drag.segments, segments).any())
    checks = _checks_of_all(analysis.framing, segments, results, representative, suggested)
    requirements = _requirements_of_all(analysis.framing, results, representative)
    return Checked(
        checks=(*with_whole_spans(steel, designs, checks), *stub_checks(analysis, joints, checks)),
        requirements=(*requirements, *stiffener_requirements(analysis, joints, checks)),
        findings=unknown_series(analysis),
        assumptions=steel_assumptions(analysis, designs.distinct, required_kinds, has_collectors=has_collectors),
    )


def _steel_segments(framing: Framing) -> Ints:
    """The segments of the steel members that were analysed, in the order of their members."""
    is_steel = np.array([member.grade.kind == "steel" and member.analyzed for member in framing.members], dtype=bool)
    owner = framing.mesh.segments.member
    segments = np.flatnonzero(is_steel[owner])
    return segments[np.argsort(owner[segments], kind="stable")]


def _rated_batches(steel: SolvedSteel, designs: SegmentDesigns, identical: IdenticalMembers) -> Iterator[RatedBatch]:
    """The members that are identical to none before them, rated a batch at a time."""
    analysis = steel.analysis
    capacities = SteelCapacities(analysis.criteria)
    tabulator = DesignTabulator(capacities)
    framing_weight = framing_weight_on_spans(analysis)
    for rows in counted(list(identical.portions()), "steel"):
        forces = identical.without_repeats(forces_in(steel, designs.only(rows)))
        if not len(forces.segment):
            continue
        for batch in batches_of(steel, forces, designs.distinct):
            yield RatedBatch(analysis, batch, service_of(steel, batch, framing_weight), capacities, tabulator)


def _all_families(rated: RatedBatch) -> RowResults:
    """Every outcome and requirement of a batch."""
    alternatives = SteelAlternatives(rated)
    yield from strength_checks(rated, alternatives)
    yield from interaction_checks(rated, alternatives)
    yield from torsion_checks(rated, alternatives)
    yield from cut_checks(rated, alternatives)
    if rated.batch.is_beam:
        yield from deflection_checks(rated, alternatives)
        yield from construction_checks(rated, alternatives)
        yield from narrow_slab_checks(rated, alternatives)
        yield from stud_requirements(rated)
        yield from joist_requirements(rated)
    yield from connection_checks(rated, alternatives)
    yield from base_checks(rated, alternatives)


def _checks_of_all(
    framing: Framing,
    segments: Ints,
    results: _RepresentativeResults,
    representative: Mapping[int, int],
    suggested: Mapping[int, Section],
) -> tuple[Check, ...]:
    """The checks of every member: the outcomes of its representative, under its own id and at its own levels."""
    levels = _levels_of(framing, segments)
    first_rows = np.searchsorted(framing.mesh.segments.member[segments], list(representative)).tolist()
    stands_for = defaultdict(list)
    for (member, checked_as), first_row in zip(representative.items(), first_rows, strict=True):
        stands_for[checked_as].append((framing.members[member].id, first_row))

    checks = []
    # Like checks are made together, so that they lie together in memory as they do once they are sorted by ratio.
    for member, outcomes in results.outcomes.items():
        section = suggested.get(member)
        for segment_in_member, outcome in outcomes:
            suggestion = section.name if section and outcome.needs_another_section else None
            for subject, first_row in stands_for[member]:
                level = levels[first_row + segment_in_member]
                checks.append(outcome.for_member(subject, level=level, suggestion=suggestion))
    return tuple(checks)


def _requirements_of_all(
    framing: Framing, results: _RepresentativeResults, representative: Mapping[int, int]
) -> tuple[Requirement, ...]:
    """The requirements of every member: those of its representative, under its own id."""
    requirements = []
    for member, checked_as in representative.items():
        subject = framing.members[member].id
        requirements += [requirement.for_member(subject) for requirement in results.requirements.get(checked_as, ())]
    return tuple(requirements)


def _levels_of(framing: Framing, segments: Ints) -> list[str]:
    """The id of the level at which each segment is reported: its member's, or for a column the top of its storey."""
    mesh = framing.mesh
    owners = mesh.segments.member[segments]
    member_level = np.array([member.level for member in framing.members])[owners]
    middle_height = mesh.points[mesh.segments.nodes[segments], 2].mean(axis=1)
    elevations = [level.elevation for level in framing.levels]
    level_above = np.searchsorted(elevations, middle_height).clip(0, len(elevations) - 1)
    numbers = np.where(framing.roles[owners] == "column", level_above, member_level)
    return [framing.levels[number].id for number in numbers.tolist()]
