"""The random response of one structure: spectra and moments of stress, at the nominal load level."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lifebounds.arrays import ComplexArray, FloatArray, Sparse
from lifebounds.dynamics.covariance import variances
from lifebounds.dynamics.expansion import Factors
from lifebounds.dynamics.reduction import dense
from lifebounds.dynamics.selection import Selection
from lifebounds.dynamics.system import System
from lifebounds.loads.cross_spectra import Products


@dataclass(frozen=True, eq=False)
class Influence:
    """a(ω) = H q for some outputs qᵀu, as coordinates on the expansion's operators.

    By reciprocity, aᵀ f is the output under a force f.
    """

    modal: FloatArray  # (modes, outputs): Φᵀ q
    residual: list[FloatArray]  # each (unknowns, outputs): R_r q


class Response:
    """The structure at parameters `x`, solved; with `own_grid`, on a frequency grid that fits it alone."""

    def __init__(self, system: System, x: FloatArray, own_grid: bool = False) -> None:
        self.x = x
        self.expansion = system.model.expand(system.variation.coefficients(x) if x.any() else None)
        self.coefficients = self.expansion.coefficients
        self.shapes = self.expansion.modes.shapes
        damping = system.damping(x)
        self.system = system.around(self.expansion.modes.omega, damping) if own_grid else system
        self.factors = Factors(self.expansion, self.system.grid.omega, damping)

    @cached_property
    def patterns(self) -> list[Sparse | FloatArray]:
        """L for each source, (unknowns, channels)."""
        rigid, sources = self.system.structure.rigid, self.system.loading.sources
        return [
            -(self.system.model.motion.T @ (self.coefficients.mass * (rigid @ source.base)))[:, None]
            if source.base is not None
            else pattern
            for source, pattern in zip(sources, self.system.patterns, strict=True)
        ]

    @cached_property
    def participation(self) -> list[FloatArray]:
        """Lᵀ Φ for each source, (channels, modes)."""
        return [pattern.T @ self.shapes for pattern in self.patterns]

    @cached_property
    def bases(self) -> list[FloatArray]:
        """[Φ, R_0 L, R_1 L] for each source: the displacements under it lie in the span of these columns."""
        return [np.hstack([self.shapes, *self.expansion.residuals(dense(each))]) for each in self.patterns]

    @cached_property
    def modal_strain(self) -> FloatArray:
        """V Φ."""
        return self.system.model.strain @ self.shapes

    def components(self, selection: Selection, strain: FloatArray) -> FloatArray:
        """Stress components in MPa, (components, n), from the deformations of the stiffness terms."""
        forces = selection.signs @ (self.coefficients.stiffness[:, None] * strain)
        return self.coefficients.recovery[selection.components, None] * forces

    def term_weights(self, selection: Selection, combination: Sparse | FloatArray) -> FloatArray:
        """(stiffness terms, outputs): the stress of each combination of components per unit force in a term."""
        recovery = self.coefficients.recovery[selection.components, None]
        return selection.signs.T @ (recovery * dense(combination).T)

    def outputs(self, selection: Selection, combination: Sparse | FloatArray) -> FloatArray:
        """q, (unknowns, outputs), such that qᵀu is the stress of each combination of components."""
        per_strain = self.coefficients.stiffness[:, None] * self.term_weights(selection, combination)
        return self.system.model.strain.T @ per_strain

    def influence(self, outputs: FloatArray) -> Influence:
        return Influence(self.shapes.T @ outputs, self.expansion.residuals(outputs))

    def transfers(self, influence: Influence, factors: ComplexArray | None = None) -> list[ComplexArray]:
        """y = Lᵀ a for each source, (frequencies, channels, outputs); other `factors` give its derivatives."""
        factors = self.factors.all if factors is None else factors
        real, imaginary = factors.real.copy(), factors.imag.copy()
        found = []
        for pattern, participation in zip(self.patterns, self.participation, strict=True):
            parts = participation.T[:, :, None] * influence.modal[:, None, :]
            if influence.residual:
                parts = np.concatenate([parts, [pattern.T @ each for each in influence.residual]])
            flat = parts.reshape(len(parts), parts.shape[1] * parts.shape[2])
            transfer = np.empty((len(factors), flat.shape[1]), dtype=complex)
            transfer.real, transfer.imag = real @ flat, imaginary @ flat
            found.append(transfer.reshape(-1, *parts.shape[1:]))
        return found

    def products(self, transfers: list[ComplexArray]) -> list[Products]:
        return [spectrum.products(y) for spectrum, y in zip(self.system.spectra, transfers, strict=True)]

    def total_psd(self, products: list[Products]) -> FloatArray:
        """The sum over the sources, (states, frequencies, outputs)."""
        loading = self.system.loading
        total = np.zeros((len(loading.states), *products[0].power.shape[1:]))
        for source, each in zip(loading.sources, products, strict=True):
            total[source.states] += each.power
        return np.maximum(total, 0.0, out=total)

    def psd(self, outputs: FloatArray) -> FloatArray:
        """One-sided spectra per Hz of a few outputs qᵀu, (states, frequencies, outputs)."""
        return self.total_psd(self.products(self.transfers(self.influence(outputs))))

    def stress_psd(self, selection: Selection) -> FloatArray:
        """In MPa²/Hz, (states, frequencies, points)."""
        return self.psd(self.outputs(selection, selection.combination))

    def moments(self, selection: Selection, weights: FloatArray) -> FloatArray:
        """Σ_f weights[n, f] · PSD(f) of the stress, as (n, states, points)."""
        if self._spectra_are_cheaper(selection.probes.shape[0]):
            outputs, step = self.outputs(selection, selection.probes), self.system.outputs_at_a_time
            parts = [weights @ self.psd(outputs[:, start : start + step]) for start in range(0, outputs.shape[1], step)]
            found = np.concatenate(parts, axis=2).transpose(1, 0, 2)
        else:
            found = self._moments_by_covariance(selection, weights)
        if selection.unmix is None:
            return found
        flat = selection.unmix @ found.reshape(-1, found.shape[2]).T
        return np.maximum(flat.T, 0.0).reshape(*found.shape[:2], -1)

    def _spectra_are_cheaper(self, outputs: int) -> bool:
        """Compares the operations at one frequency; one that is not in a matrix product counts for ten."""
        modes, by_spectra, by_covariance = self.shapes.shape[1], 0.0, 0.0
        for spectrum, source in zip(self.system.spectra, self.system.loading.sources, strict=True):
            channels, states = spectrum.matrices.shape[-1], len(source.states)
            by_spectra += outputs * channels * (8 * modes + spectrum.depth * (4 * channels + 20))
            by_covariance += states * modes * (2 * channels * (channels + modes) + 40 * modes)
        return by_spectra < by_covariance

    def _moments_by_covariance(self, selection: Selection, weights: FloatArray) -> FloatArray:
        system = self.system
        found = np.zeros((len(weights), len(system.loading.states), selection.probes.shape[0]))
        parts = zip(system.loading.sources, system.spectra, self.participation, self.bases, strict=True)
        for source, spectrum, participation, basis in parts:
            coordinates = selection.probes @ self.components(selection, system.model.strain @ basis)
            found[:, source.states] += variances(self.factors, spectrum, participation, coordinates, weights)
        return found
