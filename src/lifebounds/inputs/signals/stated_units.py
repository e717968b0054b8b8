"""The one rule for the unit of a column.

Every unit that the file mentions for the column is a claim: in its header, in its name, or in any title, setting or
comment. The default unit is taken only where there is no claim. Otherwise the nearest claims must be plain and agree;
if they are not, the file is refused with the option that settles it.
"""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum

from lifebounds.errors import InputError, bad_input
from lifebounds.formats.tables import Table
from lifebounds.formats.tables.notes import Note
from lifebounds.formats.tables.words import FREQUENCY, PLAIN, QUANTITIES, STRESS, TIME, UNIT_KEYS, has_word, word_set
from lifebounds.formats.units import factor_to, is_unit, measures
from lifebounds.formats.units.mentions import Mention, is_density, mentions, words_of

#: All that a remark may say, beside units and the names of columns, and still be taken at its word.
_DECLARING = word_set("all are is in of and the x y axis label value values data signal column psd")
_DECLARING |= UNIT_KEYS | TIME | FREQUENCY | STRESS
_UNIT_KEY = re.compile(rf"(?<![^\W_])(?:{'|'.join(sorted(UNIT_KEYS))})(?:.?(?:label|string))?\s*[:=,]", re.IGNORECASE)
_POWER_OF_TEN = r"(?:1[eE][-+]?\d+|10(?:\^|\*\*|[⁻²³⁶])[-+]?[\d²³⁶]*|0[.,]0*1|10+)"
_SCALED_NAME = re.compile(rf"(?:\bx|[×*]) ?{_POWER_OF_TEN}(?!\w)|(?<![^\W_])(?!10{{1,2}}\D){_POWER_OF_TEN}[ _](?=\D)")
_SCALED_BEFORE = re.compile(rf"(?:\bin|\bx|[×*]|\bunits?\W)\s*{_POWER_OF_TEN}\s*$", re.IGNORECASE)
_NUMBER_BEFORE = re.compile(r"(?<![^\W_])\d[\d.,]*(?:[eE][-+]?\d+)?[ _,]*$")
_COLUMN_BEFORE = re.compile(r"\b(?:col|column|ch|channel|kanal|spalte)\W*\d+\W*$", re.IGNORECASE)
_NUMBER_AFTER = re.compile(r"[\])]?\s*[:=,]\s*[-+±]?\d[\d.,eE+-]*\s*(?:$|[,;])")
_CUE_BEFORE = re.compile(r"(?:^|\bin|[\[(])\s*$")
_END_AFTER = re.compile(r"\s*(?:$|[,;\])]|\.(?!\w)|and\b)")
#: Letters that stand for a sensor's unit far more often than for a label.
_SENSOR_LETTERS = ("V", "g", "m")
_LONGEST_NOTE = 500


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


@dataclass(frozen=True)
class Stated:
    """A column's unit, which may be unknown or of the wrong kind; it is empty if the file states none."""

    unit: str = ""
    #: Where it was stated: "the header", "line 3", "--unit".
    source: str = ""


class _Nearness(IntEnum):
    HEADER = 0
    NAME = 1
    #: A row of units that is not the header's, or a remark that names the column.
    OWN_NOTE = 2
    #: A name such as `strain` or `accel`.
    QUANTITY = 3
    ANY_NOTE = 4


@dataclass(frozen=True)
class _Claim:
    unit: str
    source: str
    nearness: _Nearness
    #: Whether it can only mean that the column is in this unit.
    plain: bool


def stated_unit(table: Table, index: int, wanted: Wanted, given: str | None = None) -> Stated:
    """The unit that is `given` by the option, or else the one that the file states for this column."""
    if given:
        return Stated(given, wanted.option)
    if scaled := _SCALED_NAME.search(table.header.headings[index]):
        raise _doubt(table, index, wanted, f"has the factor '{scaled[0].strip(' _')}' in its name")
    claims = list(_claims(table, index, wanted))
    if not claims:
        return Stated()
    nearest = [claim for claim in claims if claim.nearness == min(each.nearness for each in claims)]
    first = next((claim for claim in nearest if claim.plain), nearest[0])
    for claim in nearest:
        if not claim.plain and factor_to(claim.unit, wanted.unit) != 1:
            raise _doubt(table, index, wanted, f"has no clear unit, but {claim.source} speaks of '{claim.unit:.40}'")
    # A remark from further off matters only if it contradicts outright.
    further = [claim for claim in claims if claim.plain and claim not in nearest and measures(claim.unit, wanted.unit)]
    others = [claim for claim in nearest if not _agree(claim, first, wanted)]
    if measures(first.unit, wanted.unit) and not any(_agree(claim, first, wanted) for claim in further):
        others += further
    if others:
        said = " and ".join(f"'{claim.unit:.40}' by {claim.source}" for claim in (first, others[0]))
        raise _doubt(table, index, wanted, f"could be in two units: {said}")
    return Stated(first.unit, first.source)


def _agree(one: _Claim, other: _Claim, wanted: Wanted) -> bool:
    factors = [factor_to(claim.unit, wanted.unit) or math.nan for claim in (one, other)]
    return one.unit == other.unit or math.isclose(*factors)


def _doubt(table: Table, index: int, wanted: Wanted, cause: str) -> InputError:
    scale = ", or give --scale if it is no stress" * (wanted.base == "MPa")
    fix = f"State its unit with {wanted.option}, as in {wanted.option} '{wanted.unit.replace('²', '2')}'{scale}."
    return bad_input(f"Column '{table.label(index)}' {cause}.", fix, table.path)


def _claims(table: Table, index: int, wanted: Wanted) -> Iterator[_Claim]:
    if table.units[index]:
        yield _Claim(table.units[index], "the header", _Nearness.HEADER, True)
    yield from _in_name(table.names[index], wanted)
    for note in table.notes:
        if note.column == index:
            yield _Claim(note.text, note.place, _Nearness.OWN_NOTE, True)
        elif note.column is None:
            yield from _in_note(note, table.names, index, wanted)


def _in_name(name: str, wanted: Wanted) -> Iterator[_Claim]:
    found = mentions(name)
    for each in found:
        if _counts_in_name(each, name, wanted):
            # `bar` and `a` are too often something else to be applied unasked.
            plain = each.end == len(name) and (not each.doubtful or each.unit.lower() in ("s", "sec", "min", "h"))
            yield _Claim(each.unit, "its name", _Nearness.NAME, plain)
    tail = re.search(r"[ _]in[ _]([^\W\d_]+)$", name)
    if tail and not mentions(tail[1]) and not has_word(tail[1], PLAIN):
        yield _Claim(tail[1], "its name", _Nearness.NAME, False)
    for word in words_of(name) if not wanted.is_axis else ():
        # An acceleration is as often in g as in m/s².
        if (unit := QUANTITIES.get(word)) and (unit != wanted.base or unit == "m/s2"):
            if unit == "strain":
                yield _Claim(unit, "its name", _Nearness.QUANTITY, True)
            elif not has_word(name, STRESS):
                yield _Claim(word, "its name", _Nearness.QUANTITY, False)


def _counts_in_name(mention: Mention, name: str, wanted: Wanted) -> bool:
    """Whether a mention is meant as a unit, and is not a label (`gauge_N`) or a position (`mast_10m`)."""
    unit, before, after = mention.unit, name[: mention.start], name[mention.end :]
    if unit.lower() in QUANTITIES:
        return False
    if _NUMBER_BEFORE.search(before) and not _is_kind_of(unit, wanted):
        is_position = measures(unit, "m", "s", "Hz", "deg") and has_word(name, PLAIN)
        if is_position or before[-1].isdigit():
            return False
    if wanted.is_axis:
        return _counts_for_axis(mention, name) and not (mention.doubtful and (not before or after[:1].isdigit()))
    if not mention.doubtful:
        return not (len(unit) == 2 and unit.isupper() and after[:1].isdigit())
    if wanted.density and len(unit) == 2 and unit.endswith("2") and unit[0] in "gGV":
        return True
    if after[:1].isdigit() or unit[-1].isdigit() or measures(unit, "s") or unit.lower() == "t":
        return False
    if measures(unit, wanted.base):
        return factor_to(unit, wanted.base) != 1 and not (unit.lower() == "bar" and after)
    if has_word(name, STRESS):
        return False
    return unit in _SENSOR_LETTERS or not (has_word(name, PLAIN) or name == "G" or (after and not before))


def _counts_for_axis(mention: Mention, text: str) -> bool:
    if mention.doubtful and len(mention.unit) == 1:
        return mention.unit in "sShHdaym"
    return measures(mention.unit, "s", "Hz", "rad") or (not is_unit(mention.unit) and has_word(text, TIME | FREQUENCY))


def _is_kind_of(unit: str, wanted: Wanted) -> bool:
    """Whether a unit is one that the wanted signal is measured in."""
    if wanted.is_axis:
        return False
    return measures(unit, wanted.base, wanted.unit) or (wanted.base == "MPa" and measures(unit, "strain"))


def _in_note(note: Note, names: Sequence[str], index: int, wanted: Wanted) -> Iterator[_Claim]:
    text = note.text[:_LONGEST_NOTE]
    found = [each for each in mentions(text) if _is_meant(each, text)]
    key = _UNIT_KEY.search(text)
    if key:
        yield from (_Claim(value, note.place, _Nearness.ANY_NOTE, False) for value in _unknown(text, key, wanted))
    plain = bool(found) and _only_declares(text, found, names)
    # In a list such as `units: N, mm, MPa`, the one that fits is that of the only signal.
    one_fits = len(names) <= 2 and any(measures(each.unit, wanted.base, wanted.unit) for each in found)
    previous_end = 0
    for each in found:
        before, unit = text[: each.start], each.unit
        lead = re.split("[,;]", before[previous_end:])[-1] if previous_end else before
        previous_end = each.end
        named = [i for i, name in enumerate(names) if name and _names(lead, name)]
        if not _concerns(each, lead, bool(key), wanted):
            continue
        if scaled := _SCALED_BEFORE.search(before):
            yield _Claim(text[scaled.start() : each.end], note.place, _Nearness.ANY_NOTE, False)
        elif _is_setting(each, text) and not (key and key.end() <= each.start):
            # `range: 50 ksi` betrays the unit in use, as a modulus in GPa does not.
            foreign = _is_kind_of(unit, wanted) and 1 not in (
                factor_to(unit, wanted.base),
                factor_to(unit, wanted.unit),
            )
            if foreign and not each.doubtful and unit.lower() != "gpa":
                yield _Claim(unit, note.place, _Nearness.ANY_NOTE, False)
        elif named == [index] and plain:
            yield _Claim(unit, note.place, _Nearness.OWN_NOTE, True)
        elif wanted.density and factor_to(unit, wanted.base) == 1:
            continue
        elif wanted.is_axis or _is_kind_of(unit, wanted) or is_density(unit):
            yield _Claim(unit, note.place, _Nearness.ANY_NOTE, plain and not named)
        elif not (named or one_fits or (has_word(names[index], STRESS) and not plain)):
            yield _Claim(unit, note.place, _Nearness.ANY_NOTE, False)


def _is_meant(mention: Mention, text: str) -> bool:
    """In a sentence, a unit that is also a word or a pair of initials counts only where a unit is expected."""
    if not (mention.doubtful or (len(mention.unit) == 2 and mention.unit.isupper())):
        return True
    before = text[: mention.start]
    expected = _CUE_BEFORE.search(before) or _UNIT_KEY.search(before) or re.search(r"(?i)\bunits? $", before)
    sensor = mention.unit in ("V", "g") and before.endswith(" ")
    return bool(expected or sensor) and bool(_END_AFTER.match(text, mention.end))


def _concerns(mention: Mention, lead: str, keyed: bool, wanted: Wanted) -> bool:
    """Whether a mention is of the axis's sort, for an axis, and of any other, for a signal."""
    of_time, of_frequency = measures(mention.unit, "s"), measures(mention.unit, "Hz")
    if not wanted.is_axis:
        # `µS` is a common spelling of microstrain.
        return not (of_time or of_frequency or measures(mention.unit, "rad")) or bool(
            re.fullmatch("[µμu]S", mention.unit)
        )
    expected = keyed or _CUE_BEFORE.search(lead) or has_word(lead, TIME | FREQUENCY)
    return bool(expected) and (of_time if wanted.base == "s" else of_frequency) and _counts_for_axis(mention, lead)


def _is_setting(mention: Mention, text: str) -> bool:
    """Whether a unit belongs to a number, as in `E = 210 GPa` and `Rate [Hz]: 100`."""
    before = text[: mention.start]
    return bool(_NUMBER_AFTER.match(text, mention.end) or _NUMBER_BEFORE.search(before)) and not _COLUMN_BEFORE.search(
        before
    )


def _unknown(text: str, key: re.Match[str], wanted: Wanted) -> Iterator[str]:
    """What follows a key such as `Unit:`, but is no known unit."""
    subject = words_of(text[: key.start()])[-2:]
    of_axis = not (TIME | FREQUENCY | {"x"}).isdisjoint(subject)
    for value in map(str.strip, re.split("[,;]", text[key.end() :]) if of_axis == wanted.is_axis else ()):
        is_default = value == "SI" and wanted.base != "MPa"
        unitless = not any(_is_meant(each, value) for each in mentions(value))
        if unitless and re.fullmatch(r"\D*[^\W\d]\D*", value) and not is_default and not has_word(value, PLAIN):
            yield value


def _only_declares(text: str, found: Sequence[Mention], names: Sequence[str]) -> bool:
    """Whether a remark says nothing but which units the columns are in."""
    for each in reversed(found):
        text = f"{text[: each.start]} {text[each.end :]}"
    for name in sorted(filter(None, names), key=len, reverse=True):
        text = _name_pattern(name).sub(" ", text)
    return not re.search(r"\d", text) and _DECLARING.issuperset(words_of(text))


def _names(text: str, name: str) -> bool:
    return bool(_name_pattern(name).search(text))


def _name_pattern(name: str) -> re.Pattern[str]:
    return re.compile(rf"(?<!\w){re.escape(name)}(?!\w)", re.IGNORECASE)
