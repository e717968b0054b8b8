"""The gradient of a weighted integral of a stress PSD in every coefficient, for the price of one more solve.

For J = Σ_f W yᴴ G y with y = Lᵀ H q, put z = W G ȳ and u = H L z. Then

    dJ = 2 Re Σ_f (uᵀ dq − uᵀ dZ a + zᵀ dLᵀ a),    a = H q,    dZ = p Σ dk v vᵀ + q Σ dm w wᵀ.

The sums over frequency are taken on the expansion's few coordinates, before any term is visited.
"""

import numpy as np

from lifebounds.arrays import ComplexArray, FloatArray, Sparse
from lifebounds.dynamics.reduction import dense
from lifebounds.dynamics.response import Influence, Response
from lifebounds.dynamics.selection import Selection
from lifebounds.structure.assembly import Coefficients


def adjoint_loads(response: Response, transfers: list[ComplexArray], weights: FloatArray) -> list[ComplexArray]:
    """z for each source, from weights W of shape (states, frequencies, points)."""
    system = response.system
    parts = zip(system.loading.sources, system.spectra, transfers, strict=True)
    return [spectrum.apply(transfer.conj(), weights[source.states]) for source, spectrum, transfer in parts]


def coefficient_gradient(
    response: Response, selection: Selection, influence: Influence, loads: list[ComplexArray]
) -> Coefficients:
    """dJ in every coefficient, each as (coefficients, points)."""
    model, factors = response.system.model, response.factors
    moves_mass = response.system.variation.moves_mass
    rows = [np.ones((len(factors.p), 1)), factors.p[:, None] * factors.all]
    if moves_mass:
        rows.append(factors.q[:, None] * factors.all)
    integrals = _integrated_displacements(response, loads, np.hstack(rows))
    split = 1 + factors.all.shape[1]

    stiffness, recovery = output_gradient(response, selection, 2 * (model.strain @ integrals[:, 0]))
    stiffness -= 2 * _paired(model.strain, response.modal_strain, influence, integrals[:, 1:split])
    mass = np.zeros((len(response.coefficients.mass), len(selection.points)))
    if moves_mass:
        mass -= 2 * _paired(model.motion, model.motion @ response.shapes, influence, integrals[:, split:])
        mass += base_gradient(response, influence, loads)
    return Coefficients(stiffness, mass, recovery)


def output_gradient(response: Response, selection: Selection, strain: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The gradient in stiffness and in recovery of each point's stress under its own column of fixed `strain`."""
    at = response.coefficients
    recovery = np.zeros((len(at.recovery), strain.shape[1]))
    forces = selection.signs @ (at.stiffness[:, None] * strain)
    recovery[selection.components] = dense(selection.combination).T * forces
    return strain * response.term_weights(selection, selection.combination), recovery


def base_gradient(response: Response, influence: Influence, loads: list[ComplexArray]) -> FloatArray:
    """dJ in the mass terms through the forces of base acceleration, L = −Wᵀ (m · rigid)."""
    system, modes = response.system, response.shapes.shape[1]
    total = np.zeros((len(response.coefficients.mass), influence.modal.shape[1]))
    for source, load in zip(system.loading.sources, loads, strict=True):
        if source.base is not None:
            shares = (response.factors.all.T @ load[:, 0]).real
            shape = response.shapes @ (shares[:modes] * influence.modal)
            shape += sum(share * each for share, each in zip(shares[modes:], influence.residual, strict=True))
            total -= 2 * (system.structure.rigid @ source.base)[:, None] * (system.model.motion @ shape)
    return total


def damping_gradient(response: Response, influence: Influence, loads: list[ComplexArray]) -> FloatArray:
    """dJ in the logarithm of the damping, for each point."""
    slopes = response.transfers(influence, response.factors.damping_slope())
    return 2 * np.sum([np.einsum("fcp,fcp->p", z, dy).real for z, dy in zip(loads, slopes, strict=True)], axis=0)


def _real_integrals(rows: ComplexArray, values: ComplexArray) -> FloatArray:
    """Re Σ_f values[f, a, p] rows[f, b], as (a, b · p)."""
    flat = values.reshape(len(values), -1)
    found = np.vstack([rows.real, -rows.imag]).T @ np.vstack([flat.real, flat.imag])
    return found.reshape(len(found), *values.shape[1:]).transpose(1, 0, 2).reshape(values.shape[1], -1)


def _integrated_displacements(response: Response, loads: list[ComplexArray], rows: ComplexArray) -> FloatArray:
    """Re Σ_f rows[f, b] u(f), as (unknowns, b, points)."""
    factors, points = response.factors, loads[0].shape[2]
    forces = sum(modal_forces(each, load) for each, load in zip(response.participation, loads, strict=True))
    total = response.shapes @ _real_integrals(rows, factors.modal[:, :, None] * forces)
    if factors.expansion.residual_terms:
        channels = [[_real_integrals(rows * g[:, None], load) for g in factors.residual.T] for load in loads]
        if points > 1:
            # Many points share the residual displacements of the channels, which are then worth their solves.
            for basis, parts in zip(response.bases, channels, strict=True):
                total += basis[:, response.shapes.shape[1] :] @ np.vstack(parts)
        else:
            by_term = zip(*channels, strict=True)
            total += factors.expansion.residual_sum(
                [sum(each @ part for each, part in zip(response.patterns, parts, strict=True)) for parts in by_term]
            )
    return total.reshape(len(total), -1, points)


def modal_forces(participation: FloatArray, load: ComplexArray) -> ComplexArray:
    """Γᵀ z, as (frequencies, modes, points)."""
    if load.shape[2] == 1:
        return (load[:, :, 0] @ participation)[:, :, None]
    return (participation.T @ load.view(np.float64)).view(np.complex128)


def _paired(vectors: Sparse | FloatArray, modal: FloatArray, influence: Influence, integrals: FloatArray) -> FloatArray:
    """Σ_b (vᵀ a_b)(vᵀ integrals_b) for each term v, where a_b is the influence on operator b."""
    size, _, points = integrals.shape
    count = modal.shape[1]
    weighted = (integrals[:, :count] * influence.modal).reshape(size, -1)
    total = np.einsum("tj,tjp->tp", modal, (vectors @ weighted).reshape(len(modal), count, points))
    for term, residual in enumerate(influence.residual):
        total += (vectors @ residual) * (vectors @ integrals[:, count + term])
    return total
