"""Beam elements that are too long for what happens between their nodes, where no stress point lies."""

from collections.abc import Iterator

import numpy as np

from lifebounds.arrays import BoolArray, FloatArray
from lifebounds.fatigue.details import NORMAL, SPAN
from lifebounds.studies.cases.analysis import Analysis

#: The part of a member's RMS stress, or of the worst member's, from which bending between nodes matters.
_OWN, _GOVERNING = 0.2, 0.05
#: And the part of the ultimate strength, for a mean stress.
_MEAN = 0.02


def coarse_beams(analysis: Analysis, rms: FloatArray) -> Iterator[str]:
    """`rms` is the nominal stress of the job's points. Each element is judged as a simply supported span."""
    case, job, system = analysis.case, analysis.job, analysis.problem.system
    model, elements, loading = case.structure.model, case.structure.elements, case.loading
    members = np.array([member for member in job.spans if model.is_beam[member]], dtype=np.intp)
    if not members.size:
        return
    first = np.searchsorted(elements.member, members)
    length, axis = elements.length[first], elements.axes[first, 0]
    per_length = (model.material_values("density") * model.section_values("area"))[members]
    weak = ("y",) if model.dimension == 2 else ("y", "z")
    inertia, modulus = (np.min([model.section_values(key + axis_)[members] for axis_ in weak], axis=0) for key in "iw")

    def bending(acceleration: FloatArray) -> FloatArray:
        """In MPa, at mid-span."""
        return per_length * np.linalg.norm(np.cross(axis, acceleration), axis=1) * length**2 / (8e6 * modulus)

    def told(which: BoolArray, what: str) -> Iterator[str]:
        if which.any():
            yield f"The elements of {job.names(members[which].tolist())} are too long: {what} Give more `divisions`."

    top_omega = 2 * np.pi * min(system.max_hz, loading.top_hz)
    rigidity = model.material_values("elasticity")[members] * inertia
    resonant = np.pi**4 * rigidity < top_omega**2 * per_length * length**4
    yield from told(resonant, "one could resonate by itself in the loaded band, which its nodes cannot show.")

    shaken = np.zeros(len(members))
    for forced in analysis.response.forced:
        excitation = forced.excitation
        if excitation.source.base is not None:
            variance = excitation.rule.weights @ excitation.matrices[0, :, 0, 0]
            shaken += (
                analysis.problem.shares[excitation.speeds.states].sum()
                * variance
                * bending(excitation.source.base) ** 2
            )
    own = np.array([rms[job.spans[member]].max() for member in members])
    missed = np.sqrt(shaken) > np.maximum(_OWN * own, _GOVERNING * rms.max())
    yield from told(missed & ~resonant, "the base's motion bends them between their nodes, and that stress is missed.")

    sagging = bending(loading.gravity.max() * np.eye(3)[model.vertical]) * case.details.scf[NORMAL, SPAN, members]
    yield from told(
        sagging > _MEAN * case.details.ultimate[NORMAL, SPAN, members], "the mean stress of their sag is missed."
    )
