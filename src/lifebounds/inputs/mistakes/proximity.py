"""Which points lie on which line segments, found in time n log n."""

from collections.abc import Iterator

import numpy as np

from lifebounds.arrays import FloatArray, IntArray

#: Pairs held at once. Only thousands of members heaped in one place reach it, and then not all pairs are listed.
_MOST_PAIRS = 2_000_000


def project(points: FloatArray, segments: FloatArray) -> tuple[FloatArray, FloatArray]:
    """How far each point lies along its segment, from the start; and how far off that line."""
    span, offset = segments[:, 1] - segments[:, 0], points - segments[:, 0]
    direction = span / np.linalg.norm(span, axis=1, keepdims=True)
    along = np.einsum("ij,ij->i", offset, direction)
    return along, np.linalg.norm(offset - along[:, None] * direction, axis=1)


def points_on_segments(points: FloatArray, segments: FloatArray, tolerance: FloatArray) -> tuple[IntArray, IntArray]:
    """The pairs (point, segment) that lie within the segment's `tolerance` of each other.

    All segments descend a binary tree of balls around the points, and enter only the balls that they touch. So a
    long stay across a fine mesh costs only as much as the points that it passes closely.
    """
    start, span = segments[:, 0], segments[:, 1] - segments[:, 0]
    square = np.einsum("ij,ij->i", span, span)
    segment = np.flatnonzero(square > 0)
    ball: IntArray = np.zeros_like(segment)
    for inside in _halvings(points):
        segment, ball = np.repeat(segment, 2), (2 * ball[:, None] + np.arange(2)).ravel()
        low, high = points[inside].min(axis=1), points[inside].max(axis=1)
        offset, direction = ((low + high) / 2)[ball] - start[segment], span[segment]
        offset -= (np.einsum("ij,ij->i", offset, direction) / square[segment]).clip(0, 1)[:, None] * direction
        reach = np.linalg.norm(high - low, axis=1)[ball] / 2 + tolerance[segment]
        touched = np.einsum("ij,ij->i", offset, offset) <= reach**2
        segment, ball = segment[touched], ball[touched]
        if len(segment) > _MOST_PAIRS:
            first_few = np.arange(len(segment)) - np.searchsorted(segment, segment) < _MOST_PAIRS // len(segments)
            segment, ball = segment[first_few], ball[first_few]
    segment, point = np.divmod(np.unique(segment * len(points) + inside[ball, 0]), len(points))
    return point, segment


def _halvings(points: FloatArray) -> Iterator[IntArray]:
    """The points' numbers in 2, 4, 8, ... rows, down to one in a row. Each row is halved across its widest extent."""
    # Some points stand twice, to make a power of two.
    rows = np.resize(np.arange(len(points)), (1, 2 ** len(points).bit_length()))
    while (half := rows.shape[1] // 2) > 0:
        widest = np.ptp(points[rows], axis=1).argmax(axis=1)
        order = np.argpartition(points[rows, widest[:, None]], half, axis=1)
        rows = np.take_along_axis(rows, order, axis=1).reshape(-1, half)
        yield rows
