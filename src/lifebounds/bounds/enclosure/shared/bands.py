"""At each frequency, the modes that are *near* resonance, and the *others*, whose response has a convergent series.

The dynamic stiffness of a structure in the box is diag(1/h) + Δ. For any v and w, |vᴴ Δ w|² ≤ (vᴴ P v)(wᴴ P w), with
P = Σ A_g + ω² Σ B_g + δ ω diag(c). So between the other modes the loop gain is at most θ = ‖ √|h| P √|h| ‖.
"""

from itertools import pairwise

import numpy as np

from lifebounds.arrays import BoolArray, ComplexArray, FloatArray
from lifebounds.bounds.enclosure.shared.centre import Centre, TooWideError

#: Any choice of the near modes is valid. A mode is near if it amplifies most, and by this much; and so are those that
#: lie within so many widths of its resonance.
_RESONANT, _WIDTHS = 2.5, 3.0
#: Or if its own loop gain passes the first of these; while θ is too high, the next is tried.
_OWN_GAINS = (0.7, 0.35, 0.15, 0.05)
_SMALL_GAIN, _HIGH_GAIN, _MOST_GAIN = 0.1, 0.8, 0.95
#: How many functions of frequency stand for the dynamic parts of all the modes that are not low.
_HIGH_FUNCTIONS = 3


class Bands:
    """Arrays of sizes are (pieces, modes), and hold the largest in each piece."""

    def __init__(self, centre: Centre) -> None:
        self.centre, self.pieces = centre, centre.setting.pieces
        pieces, spread, omega, low = self.pieces, centre.spread, self.pieces.omega[:, None], centre.low
        s = 1j * omega.astype(np.complex128)
        dynamic = 1 - centre.mu * omega**2 + s * centre.damping
        #: h, (frequencies, modes); and r, the receptance of a mode without mass, (frequencies, 1).
        self.receptance, self.static = 1 / dynamic, spread.damping.static(s)[0]
        beyond_static = self.receptance - self.static
        #: The sizes of h, of h − r, and of 1 − r/h: the factor on a mode's inertia along an element.
        self.size, self.beyond_static, self.inertia = (
            pieces.largest(np.abs(each)) for each in (self.receptance, beyond_static, beyond_static * dynamic)
        )
        #: The size of r, and the most that the damping's interval changes it and that factor, relatively: (pieces,).
        self.static_size = pieces.largest(np.abs(self.static[:, 0]))
        self.static_change, self.inertia_change = (
            pieces.largest(np.abs(each)) * spread.damping_radius / (1 - spread.damping_radius)
            for each in spread.damping.static_slopes(s[:, 0])
        )

        functions, self.high_weights = _compressed(beyond_static[:, low:])
        #: The functions of frequency of which every stress is a sum: the low modes' h, those for the rest, and r.
        self.functions = np.hstack([self.receptance[:, :low], functions, self.static])
        self.high_error = pieces.largest(np.abs(beyond_static[:, low:] - functions @ self.high_weights))

        self.near, self.gain = self._near()
        #: The size of h in the other modes, and zero in the near ones.
        self.others = self.size * ~self.near
        #: The largest √(c |h|) among them, (pieces,).
        self.damped = np.sqrt((self.others * centre.damping).max(axis=1))
        #: On the length of each row of Δ √|h|, over the other modes.
        top = pieces.top[:, None]
        stiffness, mass = (np.sqrt(self.others @ each.majorant**2) for each in (centre.stiffness, centre.mass))
        self.rows = stiffness + top**2 * mass + spread.of_damping * top * np.outer(self.damped, np.sqrt(centre.damping))

    def _near(self) -> tuple[BoolArray, FloatArray]:
        centre, size, top = self.centre, self.size[:, : self.centre.low], self.pieces.top[:, None]
        own = centre.stiffness.energy.diagonal() + top**2 * centre.mass.energy.diagonal()
        own = size * (own + centre.spread.of_damping * top * centre.damping[: centre.low])
        near, gain = np.zeros(self.size.shape, dtype=bool), np.ones(len(size))
        if centre.low:
            mu, damping = centre.mu[: centre.low], centre.damping[: centre.low]
            run = np.cumsum(-np.diff(mu, prepend=mu[0]) > _WIDTHS * damping * np.sqrt(mu))
            near[:, : centre.low] = (run == run[size.argmax(axis=1), None]) & (size.max(axis=1) > _RESONANT)[:, None]
        for least in _OWN_GAINS:
            if (high := gain > _HIGH_GAIN).any():
                near[high, : centre.low] |= own[high] > least
                gain[high] = self._gain((self.size * ~near)[high], top[high])
        if gain.max() > _MOST_GAIN:
            raise TooWideError
        return near, gain

    def _gain(self, size: FloatArray, omega: FloatArray) -> FloatArray:
        """θ: the norm of a semi-definite matrix is at most the sum of those of its diagonal blocks."""
        centre, spread, low = self.centre, self.centre.spread, self.centre.low
        damping = spread.of_damping * omega * centre.damping
        each = size * (spread.of_stiffness + spread.of_mass * omega**2 * centre.mu + damping)
        gain = each.max(axis=1)
        if low and (large := gain > _SMALL_GAIN).any():
            root = np.sqrt(size[large, :low])
            energy = centre.stiffness.energy + omega[large, None] ** 2 * centre.mass.energy
            energy += damping[large, :low, None] * np.eye(low)
            of_low = np.linalg.eigvalsh(root[:, None] * energy * root[..., None])[:, -1]
            gain[large] = np.minimum(gain[large], of_low + each[large, low:].max(axis=1, initial=0.0))
        return gain

    def runs(self) -> list[slice]:
        """The bands: runs of pieces that have the same near modes."""
        changes = np.flatnonzero((self.near[1:] != self.near[:-1]).any(axis=1)) + 1
        return [slice(*ends) for ends in pairwise([0, *changes.tolist(), len(self.near)])]


def _compressed(functions: ComplexArray) -> tuple[ComplexArray, FloatArray]:
    """A few of the columns' combinations, and the real weights that make all the columns from them most nearly."""
    sample = functions[:: 1 + len(functions) // 64]
    weights = np.linalg.svd(np.vstack([sample.real, sample.imag]), full_matrices=False)[2][:_HIGH_FUNCTIONS]
    return functions @ weights.T, weights
