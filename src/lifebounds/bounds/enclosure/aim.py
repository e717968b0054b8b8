"""When one end of one member is bounded well enough."""

import math
from dataclasses import dataclass

from lifebounds.bounds.base import Job
from lifebounds.limits import NEGLIGIBLE_RATE

#: Every bound is widened by this for rounding, which is not directed.
ROUNDING = 1e-6
#: The gap where there is no design life, and none is asked for.
DEFAULT_GAP = 0.01
#: The part of the gap that is aimed at; the rest is room for rounding.
_AIM = 0.95
#: The part of the gap that is too small to matter, as an excess of a bound or as a gain on the record.
SMALL = 1 / 16
#: A damage that is not worth bounding closely: this part of the governing member's.
_NEGLIGIBLE_PART = 1e-9


@dataclass(frozen=True)
class Aim:
    """The verdict if there is a design life, and the gap if there is one."""

    gap: float | None
    #: The damage rate above which a member fails; infinite without a design life.
    allowed: float
    #: A damage under which any gap will do.
    negligible: float

    @property
    def tolerance(self) -> float:
        """A relative difference in damage that is too small to matter."""
        return SMALL * _AIM * (self.gap or DEFAULT_GAP)

    def target(self, sense: int, attained: float) -> float:
        """The bound on sense · damage that is good enough, where some structure has the damage `attained`."""
        if sense < 0:
            return -attained * max(1 - _AIM * self.gap, 0.0) if self.gap and attained > self.negligible else 0.0
        passing = self.allowed * (1 - 2 * ROUNDING) if attained <= self.allowed else math.inf
        return min(passing, max(attained * (1 + _AIM * self.gap), self.negligible) if self.gap else math.inf)


def aim_of(job: Job) -> Aim:
    allowed, governing = job.problem.details.allowed_rate, max(b.high for b in job.earlier["search"].bounds.values())
    gap = job.options.gap or (None if allowed < math.inf else DEFAULT_GAP)
    return Aim(gap, allowed, max(_NEGLIGIBLE_PART * governing, NEGLIGIBLE_RATE))
