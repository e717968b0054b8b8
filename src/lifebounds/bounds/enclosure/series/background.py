"""The moments of the stress without its sharp peaks, by a Taylor series that is summed over frequency to order 3.

Summed before they are bounded, the terms that only move a resonance cancel.
"""

from itertools import permutations

import numpy as np

from lifebounds.arrays import ComplexArray, FloatArray
from lifebounds.bounds.enclosure.series.jets import norm, power
from lifebounds.bounds.enclosure.series.loop import Drive, Loop, through
from lifebounds.bounds.enclosure.series.moments import MomentModel, Remainder, dropped, shares
from lifebounds.bounds.enclosure.series.quadratic import Quadratic, symmetric


def background(loop: Loop, drive: Drive) -> MomentModel:
    """Σ_f weights |y|², with y = y0 + y1 + y2 + ... and yn = −aᵀ Z (−G Z)ⁿ⁻¹ g."""
    groups, weights, adjoint = loop.groups, loop.weights, loop.adjoint
    first = -groups.total(adjoint.vector[:, None] * drive.motion)
    correlation = (drive.motion * drive.stress.conj()).sum(axis=1)

    # What stands to the right of one term's z, in y·ȳ0 and in −y·ȳ1: each is (terms, groups, frequencies).
    with_zeroth = groups.total(correlation[:, None] * loop.receptance).swapaxes(0, 1)
    with_both = with_zeroth - _correlate(drive.motion, first)
    square = groups.total(_integrate(adjoint.vector[:, None], with_both + with_zeroth, weights))
    cubic = -2 * groups.total(_integrate(adjoint.reach, with_both, weights))

    polynomial = Quadratic(
        weights @ power(drive.stress).sum(axis=0),
        -2 * weights @ groups.total((adjoint.vector * correlation).real).T,
        symmetric(square[:, :, 0].swapaxes(0, 1)),
    )
    return MomentModel(polynomial, (_cubic_terms(cubic.swapaxes(0, 1)), _higher_terms(loop, drive, first)))


def _correlate(left: ComplexArray, right: ComplexArray) -> ComplexArray:
    """Σ_channels left conj(right), (m, n, frequencies), of (m, channels, frequencies) and (n, ...)."""
    return (left.transpose(2, 0, 1) @ right.conj().transpose(2, 1, 0)).transpose(1, 2, 0)


def _integrate(left: ComplexArray, right: ComplexArray, weights: FloatArray) -> FloatArray:
    """Σ_f weights Re(left right), (terms, orders, m, n), of (terms, m, frequencies) and (terms, n, frequencies)."""
    terms, count, frequencies = left.shape
    # Re(l r) is the real scalar product of conj(l) and r.
    signed = (weights[:, None, :, None] * [1.0, -1.0]).reshape(len(weights), 1, -1)
    weighted = np.ascontiguousarray(left).view(np.float64)[:, None] * signed
    columns = np.ascontiguousarray(right).view(np.float64).swapaxes(1, 2)
    product = weighted.reshape(terms, len(weights) * count, 2 * frequencies) @ columns
    return product.reshape(terms, len(weights), count, right.shape[1])


def _cubic_terms(cubic: FloatArray) -> Remainder:
    """The coefficients (orders, groups, groups, groups) of one product of z cancel once they are gathered."""
    gathered = np.sum([cubic.transpose(0, *axes) for axes in permutations((1, 2, 3))], axis=0) / 6
    return dropped(gathered, shares(np.abs(gathered).sum(axis=(2, 3)).T).sum(axis=1))


def _higher_terms(loop: Loop, drive: Drive, first: ComplexArray) -> Remainder:
    """With rn = yn + yn+1 + ..., what is left of |y|² is 2 Re(ȳ0 r4 + ȳ1 r3) + |r2|²."""
    size, *spread = loop.adjoint.sizes
    second, third, from_fourth = ((each * drive.size).sum(axis=0) for each in spread)
    from_third = third + from_fourth
    rest = 2 * (norm(drive.stress) * from_fourth + norm(first).sum(axis=0) * from_third) + (second + from_third) ** 2

    onward = through(loop.gain, drive.size)
    blame = shares(size * through(loop.gain, onward)) + shares(spread[1] * drive.size) + 2 * shares(spread[0] * onward)
    return Remainder(loop.weights, rest[None], shares(blame))
