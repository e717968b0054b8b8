"""Classes of life, each with a colour and a line width.

The colours grow lighter and the lines thinner as life grows, so the order survives colour blindness and grey print.
"""

import math
from bisect import bisect_right
from dataclasses import dataclass
from itertools import pairwise

from lifebounds.report.words import NO_DAMAGE, number


@dataclass(frozen=True)
class Pen:
    label: str
    colour: str
    #: In points.
    width: float


UNRATED = Pen("not analysed", "#dcdcdc", 0.7)
PLAIN = Pen("member", "#55616e", 1.1)
_STROKES = (("#5c0a2e", 3.2), ("#c22a2a", 2.6), ("#e8792b", 2.1), ("#d9b13b", 1.6), ("#8fbfe0", 1.3), ("#b9c4cf", 1.0))
#: Where each class ends, in steps of 1, 2, 5, 10 from the first: narrow where life is short.
_STEPS = (0, 1, 2, 4, 7)


@dataclass(frozen=True)
class LifeScale:
    #: The lives, in years, at which one class ends and the next begins.
    edges: tuple[float, ...]

    def grade(self, life_years: float) -> int:
        return bisect_right(self.edges, life_years)

    @property
    def pens(self) -> list[Pen]:
        """One for each grade."""
        if not self.edges:
            return [Pen(NO_DAMAGE, *_STROKES[-1])]
        edges = [number(edge) for edge in self.edges]
        labels = [f"under {edges[0]}", *(f"{low} to {high}" for low, high in pairwise(edges)), f"{edges[-1]} or more"]
        return [Pen(label, *stroke) for label, stroke in zip(labels, _STROKES, strict=True)]


def life_scale(shortest_years: float, design_years: float | None) -> LifeScale:
    """Round classes from the shortest life upward. If any member fails, the first class is those that do."""
    if math.isinf(shortest_years):
        return LifeScale(())
    failing = [design_years] if design_years and shortest_years < design_years else []
    start = max(shortest_years, *failing, 1e-30)
    decade = math.floor(math.log10(start))
    rounds = [float(f"{digit}e{decade + power}") for power in range(5) for digit in (1, 2, 5)]
    ladder = failing + [each for each in rounds if each > start]
    return LifeScale(tuple(ladder[step] for step in _STEPS))
