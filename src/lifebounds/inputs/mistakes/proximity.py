"""Which points lie on which line segments, found in time n log n."""

import numpy as np
from scipy.spatial import KDTree

from lifebounds.arrays import FloatArray, IntArray

#: A ball that holds this many points is too full to list.
_CROWD = 8


def project(points: FloatArray, segments: FloatArray) -> tuple[FloatArray, FloatArray]:
    """How far each point lies along its segment, from the start; and how far off that line."""
    span, offset = segments[:, 1] - segments[:, 0], points - segments[:, 0]
    direction = span / np.linalg.norm(span, axis=1, keepdims=True)
    along = np.einsum("ij,ij->i", offset, direction)
    return along, np.linalg.norm(offset - along[:, None] * direction, axis=1)


def points_on_segments(points: FloatArray, segments: FloatArray, tolerance: FloatArray) -> tuple[IntArray, IntArray]:
    """The pairs (point, segment) that lie within the segment's `tolerance` of each other.

    Each segment is covered by a ball, which is halved for as long as it is crowded. So a long stay across a fine
    mesh costs only as much as the points that it passes closely. Of a crowd at one place, the nearest are listed.
    """
    tree, span = KDTree(points), segments[:, 1] - segments[:, 0]
    length = np.linalg.norm(span, axis=1)
    segment = np.flatnonzero(length > 0)
    centre, half = np.full(len(segment), 0.5), 0.5
    pairs = [np.zeros(0, dtype=int)]
    while segment.size:
        distance, nearest = tree.query(segments[segment, 0] + centre[:, None] * span[segment], k=_CROWD)
        inside = distance <= (half * length[segment] + tolerance[segment])[:, None]
        halved = inside[:, -1] & (half * length[segment] > tolerance[segment])
        ball, rank = np.nonzero(inside & ~halved[:, None])
        pairs.append(segment[ball] * len(points) + nearest[ball, rank])
        half /= 2
        segment, centre = np.repeat(segment[halved], 2), (centre[halved, None] + [-half, half]).ravel()

    segment, point = np.divmod(np.unique(np.concatenate(pairs)), len(points))
    along, off = project(points[point], segments[segment])
    close = np.hypot(along - along.clip(0, length[segment]), off) <= tolerance[segment]
    return point[close], segment[close]
