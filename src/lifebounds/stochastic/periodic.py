"""Rainflow counting of many short simulated records at once, with their peaks found between the samples."""

from dataclasses import dataclass

import numpy as np

from lifebounds.arrays import FloatArray, IntArray
from lifebounds.fatigue.rainflow import close_by_stack, remaining, sweep


@dataclass(frozen=True)
class CountedRecords:
    """Each cycle's range, its count of 1 or ½, and the number of its record; and each record's residue."""

    ranges: FloatArray
    counts: FloatArray
    records: IntArray
    residues: list[FloatArray]


def count_periodic(stress: FloatArray) -> CountedRecords:
    """Count each row from its first sample to its last. A row is one period of a smooth signal."""
    points, owners = _reversals(stress)
    ranges, records = [], []
    while len(closed := sweep(points)):
        ranges.append(points[closed + 1] - points[closed])
        records.append(owners[closed])
        kept = remaining(len(points), closed)
        points, owners = points.compress(kept), owners.compress(kept)
    residues = []
    for record, rest in enumerate(np.split(points, np.flatnonzero(np.isnan(points)))[1:]):
        pairs, residue = close_by_stack(rest[1:])
        ranges.append(pairs[1::2] - pairs[0::2])
        records.append(np.full(len(pairs) // 2, record))
        residues.append(residue)
    halves = np.repeat(np.arange(len(stress)), [len(residue) - 1 for residue in residues])
    counts = np.repeat([1.0, 0.5], [sum(map(len, ranges)), len(halves)])
    every_range = np.abs(np.concatenate([*ranges, *map(np.diff, residues)]))
    return CountedRecords(every_range, counts, np.concatenate([*records, halves]), residues)


def _reversals(stress: FloatArray) -> tuple[FloatArray, IntArray]:
    """The reversals and the two ends of each periodic record, after a NaN; and the record of each.

    Samples miss the peaks, so a reversal is the quartic through five samples at the vertex of the parabola
    through three.
    """
    padded = np.concatenate([stress[:, -2:], stress, stress[:, :2]], axis=1)
    rising = padded[:, 1:] > padded[:, :-1]
    turning = np.zeros(padded.shape, dtype=bool)
    np.not_equal(rising[:, 2:-3], rising[:, 3:-2], out=turning[:, 3:-3])
    turning[:, [1, 2, -3]] = True
    places = np.flatnonzero(turning)
    owners = places // padded.shape[1]
    first, before, centre, after, last = (padded.take(places + step, mode="clip") for step in range(-2, 3))
    slope, bend = (after - before) / 2, (after - centre) + (before - centre)
    shift = np.clip(np.divide(-slope, bend, out=np.zeros_like(bend), where=bend != 0), -0.5, 0.5)
    third, fourth = (last - first) / 2 - 2 * slope, (last - centre) + (first - centre) - 4 * bend
    lift = shift * (slope + shift * bend / 2 + (shift * shift - 1) * (third / 6 + shift * fourth / 24))
    column = places - owners * padded.shape[1]
    inner = (column > 2) & (column < padded.shape[1] - 3)
    points = centre + lift * (inner & (lift * bend < 0))
    points[column == 1] = np.nan
    return points, owners
