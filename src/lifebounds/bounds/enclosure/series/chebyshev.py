"""A resonance as a function of its shift s ∈ [−1, 1], in Chebyshev series that converge however far it moves."""

from dataclasses import dataclass

import numpy as np

from lifebounds.arrays import ComplexArray, FloatArray

_ACCURACY = 1e-6
_LEAST_TERMS, _MOST_TERMS = 4, 400


@dataclass(frozen=True, eq=False)
class Chebyshev:
    """For each frequency, a function within `error` of Σ_k coefficients[k] T_k(s)."""

    coefficients: ComplexArray  # (terms, frequencies)
    error: FloatArray  # (frequencies,)

    def scaled(self, factor: ComplexArray | FloatArray) -> "Chebyshev":
        return Chebyshev(factor * self.coefficients, np.abs(factor) * self.error)


def pole_series(pole: ComplexArray) -> tuple[Chebyshev, Chebyshev, Chebyshev, Chebyshev]:
    """e, |e|², e² and e |e|², for e = 1 / (s − pole) with poles off the real axis.

    e = −(1 + 2 Σ rᵏ T_k(s)) / w, where w = √(pole² − 1) and r = 1 / (pole + w) lies inside the unit circle.
    e² is its derivative in the pole, and the others follow from e − ē = 2i Im(pole) |e|².
    """
    root = np.sqrt(pole - 1) * np.sqrt(pole + 1)
    ratio = 1 / (pole + root)
    decay, width = np.abs(ratio), pole.imag
    count = int(np.clip(np.log(_ACCURACY) / np.log(decay.max()), _LEAST_TERMS, _MOST_TERMS))

    steps = np.vstack([-2 / root, np.broadcast_to(ratio, (count - 1, len(pole)))])
    coefficients = np.cumprod(steps, axis=0)
    coefficients[0] /= 2
    single = Chebyshev(coefficients, 2 * decay**count / (np.abs(root) * (1 - decay)))
    double = Chebyshev(
        -coefficients * (np.arange(count)[:, None] + pole / root) / root,
        single.error * (count + decay / (1 - decay) + np.abs(pole / root)) / np.abs(root),
    )
    modulus = Chebyshev(coefficients.imag / width + 0j, single.error / np.abs(width))
    triple = Chebyshev(double.coefficients - modulus.coefficients, double.error + modulus.error)
    return single, modulus, double, triple.scaled(1 / (2j * width))
