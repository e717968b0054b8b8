"""The gradient of a weighted integral of a stress PSD in every coefficient, for the price of one more solve.

For J = Σ_f W yᴴ G y with y = Lᵀ H q, put z = W G ȳ and u = H L z. Then

    dJ = 2 Re Σ_f (uᵀ dq − uᵀ dZ a + zᵀ dLᵀ a),    a = H q,    dZ = p Σ dk v vᵀ + q Σ dm w wᵀ.

The sums over frequency are taken on the expansion's few coordinates, before any term is visited. With all modes
the gradient is exact. In a reduced model u keeps only its static residual, and in the inertia forces none.
"""

import numpy as np

from lifebounds.arrays import ComplexArray, FloatArray
from lifebounds.dynamics.reduction import dense
from lifebounds.dynamics.response import Influence, Response
from lifebounds.dynamics.selection import Selection
from lifebounds.loads.cross_spectra import Products
from lifebounds.structure.assembly import Coefficients


def adjoint_loads(response: Response, products: list[Products], weights: FloatArray) -> list[ComplexArray]:
    """z for each source, (frequencies, channels, points), from weights W of shape (states, frequencies, points)."""
    sources = response.system.loading.sources
    loads = [each.weighted(weights[source.states]) for source, each in zip(sources, products, strict=True)]
    return [np.conjugate(load, out=load) for load in loads]


def coefficient_gradient(
    response: Response, selection: Selection, influence: Influence, loads: list[ComplexArray]
) -> Coefficients:
    """dJ in every coefficient, each as (coefficients, points)."""
    system, factors, points = response.system, response.factors, len(selection.points)
    strain, modes = system.model.strain, response.shapes.shape[1]
    forces = sum(_modal_forces(each, load) for each, load in zip(response.participation, loads, strict=True))
    modal = _split(factors.modal[:, :, None] * forces)

    # Re Σ_f row(f) u(f), where the rows are p times each operator's factor, and last 1.
    rows = np.column_stack([factors.p[:, None] * factors.all, np.ones(len(factors.p))])
    integrals = response.shapes @ _integrals(rows, modal)
    if factors.expansion.residual_terms:
        integrals += _static_part(response, [_integrals(rows * factors.residual[:, :1], _split(z)) for z in loads])
    strains = (strain @ integrals).reshape(-1, points, rows.shape[1])

    stiffness, recovery = output_gradient(response, selection, 2 * strains[:, :, -1])
    stiffness -= 2 * np.einsum("tj,tpj,jp->tp", response.modal_strain, strains[:, :, :modes], influence.modal)
    for term, residual in enumerate(influence.residual):
        stiffness -= 2 * (strain @ residual) * strains[:, :, modes + term]

    mass = np.zeros((len(response.coefficients.mass), points))
    if system.variation.moves_mass:
        mass = _inertia_gradient(response, influence, modal) + _base_gradient(response, influence, loads)
    return Coefficients(stiffness, mass, recovery)


def output_gradient(response: Response, selection: Selection, strain: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The gradient in stiffness and in recovery of each point's stress under its own column of fixed `strain`."""
    at = response.coefficients
    recovery = np.zeros((len(at.recovery), strain.shape[1]))
    forces = selection.signs @ (at.stiffness[:, None] * strain)
    recovery[selection.components] = dense(selection.combination).T * forces
    return strain * response.term_weights(selection, selection.combination), recovery


def damping_gradient(response: Response, influence: Influence, loads: list[ComplexArray]) -> FloatArray:
    """dJ in the logarithm of the damping, for each point."""
    slopes = response.transfers(influence, response.factors.damping_slope())
    return 2 * np.sum([np.einsum("fcp,fcp->p", z, dy).real for z, dy in zip(loads, slopes, strict=True)], axis=0)


def _modal_forces(participation: FloatArray, load: ComplexArray) -> ComplexArray:
    """Γᵀ z, as (frequencies, modes, points)."""
    if load.shape[2] == 1:
        return (load[:, :, 0] @ participation)[:, :, None]
    return (participation.T @ load.view(np.float64)).view(np.complex128)


def _split(values: ComplexArray) -> FloatArray:
    """(frequencies, a, points) as real (2 · frequencies, a, points)."""
    return np.concatenate([values.real, values.imag])


def _integrals(rows: ComplexArray, values: FloatArray) -> FloatArray:
    """Re Σ_f values[f, a, p] rows[f, b] as (a, p · b), for values that are split."""
    count, size, points = values.shape
    found = values.reshape(count, size * points).T @ np.concatenate([rows.real, -rows.imag])
    return found.reshape(size, points * rows.shape[1])


def _static_part(response: Response, channels: list[FloatArray]) -> FloatArray:
    """Σ_sources R L channels, by whichever takes fewer solves: the columns given, or the channels themselves."""
    if channels[0].shape[1] < sum(map(len, channels)):
        forces = [pattern @ each for pattern, each in zip(response.patterns, channels, strict=True)]
        return response.expansion.residual(np.sum(forces, axis=0))
    modes = response.shapes.shape[1]
    parts = zip(response.bases, channels, strict=True)
    return np.sum([basis[:, modes : modes + len(each)] @ each for basis, each in parts], axis=0)


def _inertia_gradient(response: Response, influence: Influence, modal: FloatArray) -> FloatArray:
    """dJ in the mass terms through dZ, from the split modal coordinates of u."""
    factors, motion = response.factors, response.system.model.motion
    modes, points = influence.modal.shape
    integrals = _integrals(-2 * factors.q[:, None] * factors.all, modal).reshape(modes, points, factors.all.shape[1])
    moved = motion @ response.shapes
    total = np.empty((len(moved), points))
    for point in range(points):
        total[:, point] = np.einsum(
            "uj,uj->u", moved @ (integrals[:, point, :modes] * influence.modal[:, point]), moved
        )
    for term, residual in enumerate(influence.residual):
        total += (motion @ residual) * (moved @ integrals[:, :, modes + term])
    return total


def _base_gradient(response: Response, influence: Influence, loads: list[ComplexArray]) -> FloatArray:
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
