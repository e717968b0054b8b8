"""The numbers that loggers write in place of a lost sample. One of them would be the record's largest cycle."""

import numpy as np

from lifebounds.arrays import FloatArray

_NINES = [10.0**digits - last for digits in range(3, 10) for last in (1, 0.1, 0.01)]
_OTHERS = [999.25, 6999, 7777, 7999, 8888, 65535, *(2**bits - one for bits in (15, 23, 31) for one in (0, 1))]
_MARKS = np.array([-99, -99.9, -99.99, *(sign * mark for mark in _NINES + _OTHERS for sign in (-1, 1))])
#: A mark that was stored in single precision is no longer exact.
_ALL_MARKS = np.union1d(_MARKS, _MARKS.astype(np.float32))
#: A sample is a spike if it lies outside all the others by this many times their range.
_SPIKE = 3.0
_LEAST_FOR_SPIKE = 30


def first_mark(values: FloatArray, least: float, most: float) -> int | None:
    """The index of the first usual mark, such as -9999, that does not fit the samples around it.

    It fits if it is reached by a step like the others and, for a mark of four digits, lies near their range.
    `least` and `most` are the extremes of `values`.
    """
    marks = _ALL_MARKS[(least <= _ALL_MARKS) & (most >= _ALL_MARKS)]
    marked = np.isin(values, marks)
    if not marked.any():
        return None
    steps = np.abs(np.diff(values))
    beside = marked[1:] | marked[:-1]
    if beside.all():
        return None
    jumps = np.where(beside, steps, 0) > 2 * steps[~beside].max()
    low, high = values[~marked].min(), values[~marked].max()
    far = (np.abs(values) > 5000) & (np.maximum(low - values, values - high) > 0.1 * (high - low))
    wrong = marked & (far | np.append(jumps, False) | np.append(False, jumps))
    return int(wrong.argmax()) if wrong.any() else None


def first_spike(values: FloatArray, span: float) -> int | None:
    """The index of the highest or lowest value, if it lies far outside all that differ from it.

    `span` is the range of `values`.
    """
    if len(values) < _LEAST_FOR_SPIKE:
        return None
    # A thinned record clears nearly all at a fraction of the cost.
    inner = np.ptp(np.quantile(values[:: 1 + len(values) // 1000], [0.1, 0.9]))
    if span <= (1 + _SPIKE) * inner:
        return None
    for row in (int(values.argmin()), int(values.argmax())):
        rest = values != values[row]
        low, high = values.min(where=rest, initial=np.inf), values.max(where=rest, initial=-np.inf)
        if rest.mean() > 0.9 and 0 < _SPIKE * (high - low) < max(low - values[row], values[row] - high):
            return row
    return None
