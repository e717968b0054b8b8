"""The near modes J of one band, with the common shift of their frequencies treated exactly.

Eliminating the other modes leaves the dynamic stiffness S = D_JJ − T, where T = Δ_JO D_OO⁻¹ Δ_OJ. Take out the modes'
mean stiffness κ, less the mean of T's term of second order, and their mean growth in mass. Then

    S / κ = diag(d(u μ)) + R,    d(μ) = 1 − μ ω² + i ω c(μ),

for one number u that does not depend on the frequency. R holds only what sets the modes apart, the change in damping,
and terms of higher order. So a box may be far wider than a resonance, also where modes are repeated.
"""

from dataclasses import dataclass

import numpy as np

from lifebounds.arrays import ComplexArray, FloatArray
from lifebounds.bounds.enclosure.shared.bands import Bands
from lifebounds.bounds.enclosure.shared.centre import TooWideError
from lifebounds.bounds.enclosure.shared.pieces import Pieces
from lifebounds.structure.damping import Modal

#: The step between the values of u at which the stress is summed, in widths of the resonance; and how many steps.
_STEP, _LEAST_STEPS, _MOST_STEPS = 0.16, 2, 32
#: The relative radius of the damping that one step between its values may cover.
_DAMPING_RADIUS = 0.09
#: In a box whose coefficients range further than this, other errors are larger, and both steps grow in proportion.
_WIDE = 0.04
_MOST_CHANGE = 0.9
#: Up to so many entries, T's term of second order is formed for each pair of variables.
_FORMED = 2_000


@dataclass(frozen=True, eq=False)
class Kernels:
    """Bounds on functions of ω and u, as their squares summed in each piece: (steps of u, weights, pieces)."""

    #: ‖κ S⁻¹‖, and |1/d|.
    inverse: FloatArray
    #: ‖κ S⁻¹ − diag(1/d)‖, plus how far 1/d lies from the mean of the references round it.
    drift: FloatArray
    #: The root mean square of those references' distances from their mean.
    chord: FloatArray


class Cluster:
    """Arrays over pieces and frequencies cover the band."""

    def __init__(self, bands: Bands, band: slice, pieces: Pieces) -> None:
        modes = np.flatnonzero(bands.near[band.start])
        self.bands, self.band, self.modes, self.pieces = bands, band, modes, pieces
        centre = bands.centre
        self._mu, unit = centre.mu[modes], np.eye(len(modes))
        stiffness, mass = (each.rows[:, modes][:, :, modes] for each in (centre.stiffness, centre.mass))
        mean_stiffness = np.einsum("gjj->g", stiffness) / len(modes)
        mean_mass = np.einsum("gjj,j->g", mass, 1 / self._mu) / len(modes)
        #: What is left of each A_g and B_g between the near modes, once their means are taken out.
        self.unequal_stiffness = stiffness - mean_stiffness[:, None, None] * unit
        self._unequal_mass = mass - mean_mass[:, None, None] * np.diag(self._mu)

        #: ω² at which the means are taken.
        self.square = float(np.clip(1 / self._mu.mean(), *self.pieces.omega[[0, -1]] ** 2))
        rows = centre.stiffness.rows[:, modes] - self.square * centre.mass.rows[:, modes]
        away = np.abs(self.pieces.omega**2 - self.square)
        moved = self.pieces.largest(away)[:, None] * np.linalg.norm(centre.mass.majorant[modes], axis=0)
        #: The damping's part of Δ_JO is at most `viscous` in each column, (pieces, modes), or `damped` times √c.
        self.viscous, self.damped = self._damping_between()
        #: On the length of each column of Δ_JO but for `damped`, (pieces, modes).
        self.columns = np.linalg.norm(np.abs(rows).sum(axis=0), axis=0) + moved + self.viscous
        #: On ‖Δ_JO √|h|‖ and on the part of `damped` in it, and on ‖Δ_JO h Δ_OO √|h|‖: (pieces,).
        self.coupling_damping, gain = self.damped * bands.damped[band], bands.gain[band]
        self.coupling = self.coupling_damping + np.sqrt((self.columns**2 * bands.others[band]).sum(axis=1))
        onward = (self.columns * bands.others[band] * bands.rows[band]).sum(axis=1) + self.coupling_damping * gain
        self.onward = np.minimum(onward, self.coupling * gain)
        #: On the mean of T's term of second order, and on the rest of T.
        self.second, unequal_rest = self._eliminated(rows, moved + self.viscous)

        #: On |κ − 1|, and on the growth in mass.
        self.stiffening, self.growth = mean_stiffness.sum() + self.second, mean_mass.sum()
        if max(self.stiffening, self.growth) > _MOST_CHANGE:
            raise TooWideError
        shift = (np.abs(mean_stiffness - mean_mass).sum() + self.second) / (1 - self.growth)
        #: The least and the greatest u.
        self.shifts = 1 / (1 + shift), 1 / max(1 - shift, (1 - self.stiffening) / (1 + self.growth))

        rest = _norms(self.unequal_stiffness - self.square * self._unequal_mass) + away * _norms(self._unequal_mass)
        #: On ‖R‖ but for the damping's part, (frequencies,); and on that part, relatively.
        self.rest = (rest + self.pieces.spread(unequal_rest)) / (1 - self.stiffening)
        self.damping_change = self._damping_change()
        #: The most that a frequency changes, relatively; a modal damping force changes with it.
        self.detuning = max(abs(each**-0.5 - 1) for each in self.shifts)
        #: And 1/d at some values of u and of the damping, (references, frequencies, modes).
        self.kernels, self.receptances = self._kernels()
        #: Whether 1/d says more of the structures than zero does.
        self.followed = bool(self.kernels.drift[:, 0].sum() < self.kernels.inverse[:, 0].sum())

    def length(self, values: FloatArray) -> FloatArray:
        """Of the near modes' part of `values` (..., modes)."""
        return np.sqrt((values[..., self.modes] ** 2).sum(axis=-1))

    def _damping_between(self) -> tuple[FloatArray, FloatArray]:
        """Off its diagonal, the damping matrix changes only with the structure; Rayleigh's does so entry by entry."""
        centre, spread, top = self.bands.centre, self.bands.centre.spread, self.pieces.top
        a0, a1 = spread.damping.constants
        entries = a0 * centre.mass.majorant[self.modes] + a1 * centre.stiffness.majorant[self.modes]
        viscous = np.outer((1 + spread.damping_radius) * top, np.linalg.norm(entries, axis=0))
        change = (spread.of_damping - spread.damping_radius) * isinstance(spread.damping, Modal)
        return viscous, change * top * np.sqrt(centre.damping[self.modes].max())

    def _eliminated(self, rows: FloatArray, moved: FloatArray) -> tuple[float, FloatArray]:
        """T is Σ z_g z_h E_g h* E_hᵀ, with E_g = A_g − ω² B_g and a real h* at one ω, plus a rest."""
        bands, modes, band = self.bands, self.modes, self.band
        frequencies, others = bands.pieces.frequencies(band), ~bands.near[band.start]
        receptance = bands.receptance[frequencies]
        fixed = others * receptance[np.abs(self.pieces.omega**2 - self.square).argmin()].real
        at_fixed = self.columns[0] - moved[0]
        second = unequal = float(np.abs(fixed) @ at_fixed**2)
        if len(modes) == 1:
            unequal = 0.0
        elif (len(rows) * len(modes)) ** 2 <= _FORMED:
            terms = np.einsum("gjk,hlk->ghjl", rows * fixed, rows)
            terms = (terms + terms.swapaxes(2, 3)) / 2
            terms -= np.einsum("ghjj->gh", terms)[..., None, None] * np.eye(len(modes)) / len(modes)
            unequal = min(unequal, _norms(terms))

        size, gain, coupling, damped = self.columns, bands.gain[band], self.coupling, self.coupling_damping
        varying = size**2 * self.pieces.largest(np.abs(receptance - fixed)) + np.abs(fixed) * (size + at_fixed) * moved
        rest = varying @ others + damped * (2 * coupling - damped) + coupling * self.onward / (1 - gain)
        return second / len(modes), unequal + rest

    def _damping_change(self) -> float:
        """Between the near modes, C / κ is c(u μ) within this share, and so is its Schur complement.

        That holds for K and M, within their own shares, and C rises with both.
        """
        centre, spread, modes = self.bands.centre, self.bands.centre.spread, self.modes
        others, root = ~self.bands.near[self.band.start], np.sqrt(self._mu)
        a, b = spread.of_stiffness, spread.of_mass
        on_stiffness = min((centre.stiffness.majorant[modes] ** 2 @ others).sum(), a**2) / (1 - a)
        on_mass = (centre.mass.majorant[modes] / root[:, None]) ** 2 @ (others * centre.modes.omega_squared)
        stiffness = (_norms(self.unequal_stiffness) + self.second + on_stiffness) / (1 - self.stiffening)
        mass = _norms(self._unequal_mass / np.outer(root, root)) + min(on_mass.sum(), b**2) / (1 - b)
        return float(max(stiffness, mass / (1 - self.growth)))

    def _kernels(self) -> tuple[Kernels, ComplexArray]:
        spread, mu, (least, most) = self.bands.centre.spread, self._mu, self.shifts
        width = (spread.damping.modal(mu) / np.sqrt(mu)).min()
        coarse = max(spread.of_stiffness, spread.of_mass, _WIDE) / _WIDE
        steps = int(np.clip(np.ceil(np.log(most / least) / (_STEP * coarse * width)), _LEAST_STEPS, _MOST_STEPS))
        u, omega = np.geomspace(least, most, steps + 1)[:, None], self.pieces.omega
        real, imaginary = 1 - (u * mu)[:, None] * omega[:, None] ** 2, spread.damping.modal(u * mu)

        # Between two values of u: the real part falls, c rises, and c′ ≤ c/u and |c″| ≤ c/(4 u²) both fall.
        radius, change = spread.damping_radius, self.damping_change
        detuning = np.maximum(np.maximum(real[1:], -real[:-1]), 0.0)
        nearest = np.sqrt((detuning**2 + ((1 - radius) * omega[:, None] * imaginary[:-1, None]) ** 2).min(axis=2))
        damping = (1 + radius) * omega * imaginary.max(axis=1, keepdims=True)
        rest = self.rest + change * damping[1:]
        # Whatever else changes, the damping takes energy out.
        anyhow = (1 - max(spread.of_stiffness, spread.of_mass)) / (1 + self.stiffening) * spread.damping.modal(mu).min()
        passive = (1 - radius) * np.maximum((1 - change) * imaginary[:-1].min(axis=1), anyhow)
        inverse = 1 / np.clip(omega * passive[:, None], nearest - rest, nearest)

        # How far d moves in half a step of u, and in half a step of the damping.
        levels = np.linspace(1 - radius, 1 + radius, 1 + int(np.ceil(radius / (_DAMPING_RADIUS * coarse))))
        half = np.diff(u, axis=0) / 2
        along = half * (omega**2 * mu.max() + damping[:-1] / u[:-1])
        across = damping[1:] * radius / (1 + radius) / max(len(levels) - 1, 1)
        moves = along**2 + across**2
        bend = (moves / nearest + half**2 * damping[:-1] / (8 * u[:-1] ** 2)) / nearest**2
        drift = np.minimum(rest * inverse / nearest, inverse + 1 / nearest) + bend
        kernels = Kernels(*(self.pieces.squared(each) for each in (inverse, drift, np.sqrt(moves) / nearest**2)))
        dynamic = real + 1j * np.multiply.outer(levels, omega[:, None] * imaginary[:, None])
        return kernels, 1 / dynamic.reshape(-1, *real.shape[1:])


def _norms(symmetric: FloatArray) -> float:
    """The sum of the spectral norms of some matrices."""
    sizes = np.abs(symmetric[..., 0] if symmetric.shape[-1] == 1 else np.linalg.eigvalsh(symmetric))
    return float(sizes.max(axis=-1).sum())
