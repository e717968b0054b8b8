"""The one rule for the unit of a column.

Every unit that the file mentions for the column is a claim: in its header, in its name, or in any title, setting or
comment. The default unit is taken only where there is no claim. Otherwise the nearest claims must be plain and agree;
if they are not, the file is refused with the option that settles it.
"""

import math
import re
from dataclasses import dataclass

from lifebounds.errors import InputError, bad_input
from lifebounds.formats.tables import Table
from lifebounds.formats.units import factor_to, measures
from lifebounds.inputs.signals.stated_units import names, notes
from lifebounds.inputs.signals.stated_units.claims import POWER_OF_TEN, Claim, Nearness, Wanted

#: `x10` or `1e6 Pa` in a heading. A bare 10 or 100 is a channel's number.
_SCALED = re.compile(rf"(?:\bx|[×*]) ?{POWER_OF_TEN}(?!\w)|(?<![^\W_])(?!10{{1,2}}\D){POWER_OF_TEN}[ _](?=\D)")


@dataclass(frozen=True)
class Stated:
    """A column's unit, which may be unknown or of the wrong kind; it is empty if the file states none."""

    unit: str = ""
    #: Where it was stated: "the header", "line 3", "--unit".
    source: str = ""

    @property
    def is_bare_strain(self) -> bool:
        """Whether only a name such as `strain` says what is measured, and nothing says in which unit."""
        return (self.unit, self.source) == ("strain", names.SOURCE)


def stated_unit(table: Table, index: int, wanted: Wanted, given: str | None = None) -> Stated:
    """The unit that is `given` by the option, or else the one that the file states for this column."""
    if given:
        return Stated(given, wanted.option)
    heading = table.header.headings[index]
    if (scaled := _SCALED.search(heading)) and (
        scaled[0][0] in "x×*" or wanted.is_measured_in(heading[scaled.end() :])
    ):
        raise _doubt(table, index, wanted, f"has the factor '{scaled[0].strip(' _')}' in its name")
    claims = [Claim(table.units[index], "the header", Nearness.HEADER, True)] if table.units[index] else []
    claims += [*names.claims_of_name(table.names[index], wanted), *notes.claims_of_notes(table, index, wanted)]
    if not claims:
        return Stated()
    nearness = min(claim.nearness for claim in claims)
    nearest = [claim for claim in claims if claim.nearness == nearness]
    first = next((claim for claim in nearest if claim.plain), nearest[0])
    for claim in nearest:
        if not claim.plain and factor_to(claim.unit, wanted.unit) != 1:
            raise _doubt(table, index, wanted, f"has no clear unit, but {claim.source} speaks of '{claim.unit:.40}'")
    # A remark from further off matters only if it contradicts outright.
    further = [c for c in claims if c.plain and c.nearness > nearness and measures(c.unit, wanted.unit)]
    others = [claim for claim in nearest if not _agree(claim, first, wanted)]
    if measures(first.unit, wanted.unit) and not any(_agree(claim, first, wanted) for claim in further):
        others += further
    if others:
        said = " and ".join(f"'{claim.unit:.40}' by {claim.source}" for claim in (first, others[0]))
        raise _doubt(table, index, wanted, f"could be in two units: {said}")
    return Stated(first.unit, first.source)


def _agree(one: Claim, other: Claim, wanted: Wanted) -> bool:
    factors = [factor_to(claim.unit, wanted.unit) or math.nan for claim in (one, other)]
    return one.unit == other.unit or math.isclose(*factors)


def _doubt(table: Table, index: int, wanted: Wanted, cause: str) -> InputError:
    scale = ", or give --scale if it is no stress" * (wanted.base == "MPa")
    fix = f"State its unit with {wanted.option}, as in {wanted.option} '{wanted.unit.replace('²', '2')}'{scale}."
    return bad_input(f"Column '{table.label(index)}' {cause}.", fix, table.path)
