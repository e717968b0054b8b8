"""Gauss's rule along an element or a span."""

from functools import cache

from numpy.polynomial.legendre import leggauss

from lifebounds.arrays import FloatArray


@cache
def gauss(count: int) -> tuple[FloatArray, FloatArray]:
    """The points and weights from 0 to 1."""
    points, weights = leggauss(count)
    return (points + 1) / 2, weights / 2
