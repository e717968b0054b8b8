"""The warping stress of twisted I sections, which the beam elements leave out.

A beam under a torque T whose ends cannot warp has the bimoment B = T a tanh(L / 2a) there, with a² = E Iw / G J.
For an I whose flanges of width b lie h apart, Iw = Iz h² / 4 and the flange tips have the stress B b / (Iz h).
"""

from collections.abc import Iterator

import numpy as np

from lifebounds.arrays import FloatArray, IntArray
from lifebounds.dynamics.response import Response
from lifebounds.structure.model import Model
from lifebounds.structure.terms import Property
from lifebounds.studies.cases.analysis import Analysis

#: A warping stress matters from this share of the member's own RMS stress,
_OF_ITS_OWN = 0.5
#: provided that the two together reach this share of the greatest in the structure.
_OF_THE_GREATEST = 0.5


def warping(analysis: Analysis, rms: FloatArray) -> Iterator[str]:
    """`rms` is the nominal stress of the job's points."""
    job, model = analysis.job, analysis.case.structure.model
    members, torques = _torques(analysis)
    if not torques.any():
        return
    stress = torques * np.array([_tip_stress(model, member) for member in members])
    own = np.array([rms[job.spans[member]].max() for member in members])
    doubted = (stress > _OF_ITS_OWN * own) & (stress + own > _OF_THE_GREATEST * rms.max())
    order = [each for each in np.argsort(-stress) if doubted[each]]
    if order:
        yield (
            f"The load twists the I section of {job.names(members[order].tolist())}, and the model has no warping. "
            f"Ends that restrain it would add about {stress[order[0]]:.2g} MPa RMS at the flange tips, beside the "
            f"{own[order[0]]:.2g} MPa that is counted. They would also stiffen it, which moves the frequencies and "
            "the stress of other members. Use a closed section, or brace it against twisting."
        )


def _torques(analysis: Analysis) -> tuple[IntArray, FloatArray]:
    """The analysed I beams, and the RMS torque of each: the greater of those in its first and its last element."""
    structure, problem = analysis.case.structure, analysis.problem
    terms = structure.stiffness
    chosen = [member for member in analysis.job.spans if structure.model.sections[member].shape == "I"]
    twists = np.flatnonzero(np.isin(terms.member, chosen) & (terms.follows == Property.GJ))
    members, first, count = np.unique(terms.member[twists], return_index=True, return_counts=True)
    if not members.size or not problem.system.loading.sources:
        return members, np.zeros(len(members))
    ends = twists[np.concatenate([first, first + count - 1])]
    outputs = terms.vectors[ends].toarray().T / terms.value[ends]
    response = Response(problem.system, problem.centre, (0,))
    variances = (problem.shares @ response.moments_of(response.influence_of(outputs)))[0]
    return members, np.sqrt(np.maximum(variances, 0.0)).reshape(2, -1).max(axis=0)


def _tip_stress(model: Model, member: int) -> float:
    """In MPa for a torque of 1 N·m."""
    section, material = model.section_at(member, 0.5), model.materials[member]
    width, height, flange, _ = section.dimensions
    apart = height - flange
    reach = apart / 2 * np.sqrt(material.elasticity * section.iz / (material.shear_modulus * section.j))
    return float(reach * np.tanh(model.lengths[member] / (2 * reach)) * width / (section.iz * apart) / 1e6)
