"""Moments of many outputs at once: integrate over frequency first, and contract with the outputs after."""

import numpy as np

from lifebounds.arrays import FloatArray
from lifebounds.dynamics.expansion import Factors
from lifebounds.loads.cross_spectra import CrossSpectrum

#: Entries of (frequencies, modes, modes) formed at a time.
_BLOCK = 200_000
#: A variance under this share of the terms that cancel in it is rounding error.
_NOISE = 1e-13


def variances(
    factors: Factors,
    spectrum: CrossSpectrum,
    participation: FloatArray,
    outputs: FloatArray,
    weights: FloatArray,
) -> FloatArray:
    """Σ_f weights[n, f] · PSD(f) as (n, states, outputs), for `outputs` on the basis [Φ, R_0 L, R_1 L].

    The first row of `weights` decides which outputs carry no stress at all.
    """
    found = []
    for state, loaded in enumerate(spectrum.times(participation)):
        covariance = _modal(factors, participation, loaded, weights)
        if factors.expansion.residual_terms:
            covariance = _with_residuals(covariance, factors, spectrum, state, loaded, weights)
        values = np.einsum("npb,pb->np", outputs @ covariance, outputs)
        noise = _NOISE * covariance.diagonal(axis1=1, axis2=2) @ (outputs**2).T
        found.append(np.maximum(values, noise) * (values[0] > noise[0]))
    return np.stack(found, axis=1)


def _modal(factors: Factors, participation: FloatArray, loaded: FloatArray, weights: FloatArray) -> FloatArray:
    """Σ_f w Re(h_j h̄_k) (Γᵀ G Γ)_jk, where `loaded` is G Γ."""
    count = participation.shape[1]
    parts = np.stack([factors.modal.real, factors.modal.imag], axis=1)
    total = np.zeros((len(weights), count * count))
    step = max(_BLOCK // max(count * count, 1), 1)
    for start in range(0, len(parts), step):
        rows = slice(start, start + step)
        products = participation.T @ loaded[rows]
        products *= parts[rows].transpose(0, 2, 1).copy() @ parts[rows]
        total += weights[:, rows] @ products.reshape(len(products), count * count)
    return total.reshape(len(weights), count, count)


def _with_residuals(
    modal: FloatArray,
    factors: Factors,
    spectrum: CrossSpectrum,
    state: int,
    loaded: FloatArray,
    weights: FloatArray,
) -> FloatArray:
    """The modal block, bordered by those of the residual terms."""
    residual = factors.residual.T
    count, (channels, modes) = len(weights), loaded.shape[1:]
    mixed = (factors.modal.T[:, None, :] * residual.conj()).real[:, None] * weights[:, None]
    border = mixed.reshape(modes, count * len(residual), -1) @ np.ascontiguousarray(loaded.transpose(2, 0, 1))
    border = border.reshape(modes, count, len(residual) * channels).transpose(1, 0, 2)
    corner = spectrum.integrate(state, weights[:, None, None] * (residual[:, None] * residual.conj()).real)
    corner = corner.transpose(0, 1, 3, 2, 4).reshape(count, border.shape[2], -1)
    return np.block([[modal, border], [border.transpose(0, 2, 1), corner]])
