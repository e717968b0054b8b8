"""What a column must give, and what a file may claim of its unit."""

import re
from dataclasses import dataclass
from enum import IntEnum

from lifebounds.formats.units import factor_to, measures

#: A factor that may stand before a unit, as in `1000 psi` and `0.1 MPa`.
POWER_OF_TEN = r"(?:1[eE][-+]?\d+|10(?:\^|\*\*|[⁻²³⁶])[-+]?[\d²³⁶]*|0[.,]0*1|10+)"
#: Matches a text that ends in a number of its own, as `E = 210` does and `SG1` does not.
ENDS_IN_NUMBER = re.compile(r"(?<![^\W_])\d[\d.,]*(?:[eE][-+]?\d+)?[ _,]*$")
#: Letters that a time may be in, but that are too often something else to be applied unasked.
UNSURE_TIMES = ("a", "d", "m", "y")


@dataclass(frozen=True)
class Wanted:
    """What a column must give, and the option that states its unit."""

    #: The default unit; for a PSD, that of the signal itself.
    base: str
    option: str
    density: bool = False

    @property
    def unit(self) -> str:
        if not self.density:
            return self.base
        return f"{self.base}²/Hz" if self.base.isalpha() else f"({self.base})²/Hz"

    @property
    def is_axis(self) -> bool:
        return self.base in ("s", "Hz")

    def is_measured_in(self, unit: str) -> bool:
        """Whether a column of this kind may well be in `unit`. A stress is often recorded as a strain."""
        return measures(unit, self.base, self.unit) or (self.base == "MPa" and measures(unit, "strain"))

    def is_default(self, unit: str) -> bool:
        return 1 in (factor_to(unit, self.base), factor_to(unit, self.unit))


class Nearness(IntEnum):
    """How closely a claim is tied to its column, nearest first."""

    HEADER = 0
    NAME = 1
    #: A row of units that is not the header's, or a remark that names the column.
    OWN_NOTE = 2
    #: A name such as `strain` or `accel`.
    QUANTITY = 3
    ANY_NOTE = 4


@dataclass(frozen=True)
class Claim:
    unit: str
    #: Where it stands: "the header", "its name", "line 3".
    source: str
    nearness: Nearness
    #: Whether it can only mean that the column is in this unit.
    plain: bool


def is_axis_letter(letter: str) -> bool:
    """Whether a single letter could be the unit of a time. `Time A` and `Y` are labels."""
    return letter in ("s", "S", "h", "H", *UNSURE_TIMES)
