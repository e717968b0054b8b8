"""What a sharp peak adds to the moments, with the shift of its frequency treated exactly.

Eliminating the peak's mode last gives, with Y the background,

    y = Y + R η / (1 + η T),    η = 1 / (1/h + p t).

Here h is the mode's receptance at the centre, and t, which is linear in z, the relative change of its stiffness less
that of its mass. R and T are series that do not contain h, and T starts at order 2. So the series in z at a fixed t
converges where that of the whole stress has long failed, and its coefficients, summed over the band, are smooth in t.
"""

from dataclasses import dataclass

import numpy as np

from lifebounds.arrays import ComplexArray, FloatArray
from lifebounds.bounds.enclosure.series.chebyshev import Chebyshev, pole_series
from lifebounds.bounds.enclosure.series.jets import DivergenceError, Jet, Majorant, norm, power
from lifebounds.bounds.enclosure.series.loop import Drive, Loop, Peak, Probe, through
from lifebounds.bounds.enclosure.series.moments import MomentModel, Remainder, dropped, shares
from lifebounds.bounds.enclosure.series.quadratic import Quadratic, symmetric

#: The peak lies in only one of these parts of its range at a time, so the remainder is the largest of theirs.
_SLABS = 12
_LEAST_SHIFT = 1e-6


@dataclass(frozen=True, eq=False)
class _Travel:
    """η while the peak travels: t = extent · s, for s ∈ [−1, 1]."""

    #: η, |η|², η² and η |η|², as functions of s.
    functions: list[Chebyshev]
    #: The largest |η| in each slab of s, (slabs, frequencies).
    largest: FloatArray


def _travel(receptance: ComplexArray, p: ComplexArray, extent: float) -> _Travel:
    """η = unit / (s − pole)."""
    unit = np.reciprocal(p * extent)
    pole = -unit / receptance
    factors = unit, power(unit), unit**2, unit * power(unit)
    functions = [each.scaled(factor) for each, factor in zip(pole_series(pole), factors, strict=True)]
    edges = np.linspace(-1, 1, _SLABS + 1)[:, None]
    return _Travel(functions, np.abs(unit / (pole - np.clip(pole.real, edges[:-1], edges[1:]))))


def _per_mass(mass: FloatArray) -> tuple[Jet, Majorant]:
    """1 / (1 + mass · z): the growth of the mode's mass is divided out of its equation, and so out of R and T."""
    growth = mass.sum(keepdims=True)
    if growth >= 1:
        raise DivergenceError(mass)
    slope, none = -mass.astype(np.complex128)[:, None, None], np.zeros(1)
    jet = Jet(np.ones((1, 1), np.complex128), slope, slope[:, None] * slope)
    return jet, Majorant(none, growth, none, growth).geometric()


class Resonance:
    """All that does not depend on the load. Arrays over frequencies cover the peak's band.

    R is the product of the *output*, the stress per unit of the mode, and the *force* on the mode. T is the *coupling*.
    """

    def __init__(self, loop: Loop, peak: Peak) -> None:
        self._loop, self._mode, self._band = loop, peak.mode, peak.band
        band, p = peak.band, loop.p[peak.band]
        self._weights = loop.weights[:, band]
        self._adjoint = loop.adjoint.within(band)
        self._shape = loop.probe(loop.shapes[:, peak.mode, None] * loop.phase[:, band], band)

        stiffness, mass = loop.energies(peak.mode)
        shift = stiffness - mass
        extent = max(np.abs(shift).sum(), _LEAST_SHIFT)
        #: s = direction · z.
        self._direction = shift / extent
        self._travel = _travel(loop.modal_receptance[peak.mode, band], p, extent)
        largest = self._travel.largest

        per_mass, per_mass_size = _per_mass(mass)
        motion, nothing = self._shape.vector[:, None], np.zeros((1, len(band)), np.complex128)
        output, output_size = self._series(nothing + loop.output.modal[peak.mode, band], self._adjoint, motion)
        self._output, self._output_size = output * per_mass, output_size * per_mass_size

        own, own_size = self._series(nothing, self._shape, motion)
        #: The part of T of order 2, (groups², frequencies).
        self._coupling = -(own.square[:, :, 0] + p * np.outer(shift, mass)[..., None]).reshape(-1, len(band))
        second, none = np.abs(self._coupling).sum(axis=0), np.zeros(1)
        feedback = (Majorant(none, none, second, second + own_size.rest) * per_mass_size).scaled(largest)
        if (gain := feedback.whole.max(axis=0)).max() >= 1:
            raise DivergenceError(self._shape.sizes[:2, :, gain.argmax()].prod(axis=0) + mass * extent)
        #: Of η / (1 + η T), (slabs, frequencies).
        self._receptance_size = feedback.geometric().scaled(largest)

    def _series(self, constant: ComplexArray, left: Probe, right: ComplexArray) -> tuple[Jet, Majorant]:
        """Of constant − leftᵀ Z (I + G Z)⁻¹ right, for `right` (terms, channels, frequencies)."""
        total = self._loop.groups.total
        jet = Jet(constant, -total(left.vector[:, None] * right), total(left.reach[:, :, None] * right[:, None]))
        right_size = np.sqrt(total(power(right).sum(axis=1)))
        return jet, jet.majorant(((left.sizes[2] + left.sizes[3]) * right_size).sum(axis=0))

    def moments(self, drive: Drive) -> MomentModel:
        """Σ_f weights (|y|² − |Y|²) over the band.

        To order 2 that is Re(2 η R Ȳ + |η|² |R|² − 2 T (η² R Ȳ + η |η|² |R|²)).
        """
        band, motion = self._band, drive.motion[..., self._band]
        base, base_size = self._series(drive.stress[:, band], self._adjoint, motion)
        force, force_size = self._series(drive.modal_force[self._mode][:, band] + 0j, self._shape, motion)
        residue = self._output * force
        cross, own = 2 * residue.inner(base), residue.inner(residue)
        factors = cross, own, -self._coupling * cross[0], -2 * self._coupling * own[0]

        count = len(self._travel.functions[0].coefficients)
        sums = np.zeros((len(self._weights), count, len(cross)))
        cut_off = np.zeros(len(band))
        for function, factor in zip(self._travel.functions, factors, strict=True):
            weighted = np.multiply(self._weights[:, None], function.coefficients.conj(), order="C").view(np.float64)
            sums[..., -len(factor) :] += weighted @ np.ascontiguousarray(factor).view(np.float64).T
            cut_off += function.error * np.abs(factor).sum(axis=0)

        peak_size = self._output_size * force_size * self._receptance_size
        rest = (peak_size * (peak_size + base_size + base_size)).rest + cut_off
        polynomial, higher = _in_changes(sums, self._direction)
        return MomentModel(polynomial, (higher, Remainder(self._weights, rest, self._blame(drive, force))))

    def _blame(self, drive: Drive, force: Jet) -> FloatArray:
        """Each group's share of the paths through the loop, with the peak at its height."""
        shape = self._shape.sizes[:2] * self._travel.largest.max(axis=0)
        left = self._adjoint.sizes[:2] + shape * self._output_size.zeroth
        size = drive.size[:, self._band]
        right = np.array([size, through(self._loop.gain[..., self._band], size)]) + shape * norm(force.constant)
        return shares(shares(left[1] * right[1]) + 2 * shares(left[0] * right[1] + left[1] * right[0]))


def _in_changes(sums: FloatArray, direction: FloatArray) -> tuple[Quadratic, Remainder]:
    """Σ_k T_k(s) P_k(z) at s = direction · z, from the quadratics P_k as `sums` (orders, k, 1 + groups + groups²).

    T_0 = 1, T_1 = s and T_2 = 2 s² − 1 give the part of degree 2; in the rest, |T_k| ≤ 1.
    """
    orders, count = len(sums), len(direction)
    constant, linear = sums[..., 0], sums[..., 1 : 1 + count]
    square = symmetric(sums[..., 1 + count :].reshape(orders, -1, count, count))
    along = linear[:, 1] + 2 * constant[:, 2, None] * direction
    polynomial = Quadratic(
        constant[:, 0] - constant[:, 2],
        linear[:, 0] + constant[:, 1, None] * direction,
        square[:, 0] + symmetric(along[..., None] * direction),
    )
    higher = [part.reshape(orders, -1) for part in (constant[:, 3:], linear[:, 2:], square[:, 1:])]
    return polynomial, dropped(np.hstack(higher), np.abs(direction))
