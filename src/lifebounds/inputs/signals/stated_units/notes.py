"""What the titles, settings and comments of a file claim of a column's unit."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

from lifebounds.formats.tables import Table
from lifebounds.formats.tables.words import FREQUENCY, PLAIN, STRESS, TIME, UNIT_KEYS, has_word, word_set
from lifebounds.formats.units import is_unit, measures
from lifebounds.formats.units.mentions import Mention, is_density, mentions, words_of
from lifebounds.inputs.signals.stated_units.claims import (
    ENDS_IN_NUMBER,
    POWER_OF_TEN,
    UNSURE_TIMES,
    Claim,
    Nearness,
    Wanted,
    is_axis_letter,
)

#: All that a remark may say, beside units and the names of columns, and still be taken at its word.
_DECLARING = word_set("all are is in of and the x y axis label value values data signal column psd")
_DECLARING |= UNIT_KEYS | TIME | FREQUENCY | STRESS
_KEY = re.compile(rf"(?<![^\W_])(?:{'|'.join(sorted(UNIT_KEYS))})(?:.?(?:label|string))?\s*[:=,]", re.IGNORECASE)
_FACTOR_BEFORE = re.compile(rf"(?P<cue>(?:\bin|\bx|[×*])\s*)?(?<![\d.]){POWER_OF_TEN}\s*$", re.IGNORECASE)
_COLUMN_BEFORE = re.compile(r"\b(?:col|column|ch|channel|kanal|spalte)\W*\d+\W*$", re.IGNORECASE)
_NUMBER_AFTER = re.compile(r"[\])]?\s*[:=,]\s*[-+±]?\d[\d.,eE+-]*\s*(?:$|[,;])")
_CUE_BEFORE = re.compile(r"(?:^|\bin|\bunits?|[\[(])\s*$", re.IGNORECASE)
_END_AFTER = re.compile(r"\s*(?:$|[,;\])]|\.(?!\w)|and\b)")
#: A long line is read in pieces, which keeps the time in step with its length.
_PIECE = re.compile(r".{1,400}(?:$|[\s,;])|.{400}", re.DOTALL)


def claims_of_notes(table: Table, index: int, wanted: Wanted) -> Iterator[Claim]:
    for note in table.notes:
        if note.column == index:
            yield Claim(note.text, note.place, Nearness.OWN_NOTE, True)
        elif note.column is None:
            for text in _PIECE.findall(note.text):
                # A logger may write thousands of comments that differ only in their numbers.
                if _may_claim(re.sub(r"\d+", "0", text)):
                    yield from _Remark(text, note.place, table.names, index, wanted).claims()


@lru_cache(maxsize=256)
def _may_claim(text: str) -> bool:
    return bool(mentions(text) or _KEY.search(text) or re.search(r" in |[\[^]", text))


class _Remark:
    """One line of text, as it bears on the column `names[index]`."""

    def __init__(self, text: str, place: str, names: Sequence[str], index: int, wanted: Wanted) -> None:
        self.text, self.place, self.name, self.wanted = text, place, names[index], wanted
        #: The columns that it names.
        self.names = sorted((name for name in names if _holds_name(text, name)), key=len, reverse=True)
        self.key = _KEY.search(text)
        unnamed = text
        for name in self.names:
            unnamed = re.sub(_name_pattern(name), lambda match: " " * len(match[0]), unnamed)
        found = [m for m in mentions(text) if m.unit.lower() not in _DECLARING and unnamed[m.start : m.end].strip()]
        if not _other_words(unnamed, found) <= _DECLARING | {"for"}:
            found = [each for each in found if _is_meant(each, text)]
        self.units = found
        #: Whether it says nothing but which units the columns are in.
        self.declares = _other_words(unnamed, found) <= _DECLARING
        #: In a list such as `units: N, mm, MPa`, the one that fits is that of the only signal.
        self.one_fits = len(names) <= 2 and any(measures(each.unit, wanted.base, wanted.unit) for each in found)

    def claims(self) -> Iterator[Claim]:
        yield from map(self._doubt, self._unknown_units())
        end = 0
        for each in self.units:
            lead = self.text[end : each.start]
            lead, end = re.split("[,;]", lead)[-1] if end else lead, each.end
            if self._is_of_this_sort(each, lead) and (claim := self._claim(each, lead)):
                yield claim

    def _claim(self, mention: Mention, lead: str) -> Claim | None:
        """What one unit claims; `lead` is the part of its clause that goes before it."""
        unit, wanted = mention.unit, self.wanted
        factor = _FACTOR_BEFORE.search(self.text, 0, mention.start)
        if factor and (factor["cue"] or self.key or (self.name in self.names and not wanted.is_axis)):
            return self._doubt(self.text[factor.start() : mention.end])
        if self._is_setting(mention):
            # `range: 50 ksi` betrays the unit in use, as a modulus in GPa does not.
            foreign = wanted.is_measured_in(unit) and not wanted.is_default(unit) and unit.lower() != "gpa"
            return self._doubt(unit) if foreign and not (wanted.is_axis or mention.doubtful) else None
        named = [name for name in self.names if _holds_name(lead, name)]
        plain = self.declares and unit not in UNSURE_TIMES
        if plain and named == [self.name]:
            return Claim(unit, self.place, Nearness.OWN_NOTE, True)
        if wanted.density and measures(unit, wanted.base) and wanted.is_default(unit):
            return None
        if wanted.is_measured_in(unit) or is_density(unit):
            return Claim(unit, self.place, Nearness.ANY_NOTE, plain and not named)
        # A unit of something else is harmless only where the remark or the column's name shows that it is.
        harmless = named or self.one_fits or (has_word(self.name, STRESS) and not self.declares)
        return None if harmless and self.name not in named else self._doubt(unit)

    def _doubt(self, unit: str) -> Claim:
        return Claim(unit, self.place, Nearness.ANY_NOTE, False)

    def _is_of_this_sort(self, mention: Mention, lead: str) -> bool:
        """Whether a unit is of time or frequency, for an axis, and of anything else, for a signal."""
        unit = mention.unit
        if not self.wanted.is_axis:
            # `µS` is a common spelling of microstrain.
            return not measures(unit, "s", "Hz", "rad") or unit in ("µS", "μS", "uS")
        expected = self.key or self.declares or self.name in self.names or _CUE_BEFORE.search(lead)
        fits = measures(unit, self.wanted.base) and (len(unit) > 1 or is_axis_letter(unit))
        return fits and bool(expected or has_word(lead, TIME | FREQUENCY))

    def _is_setting(self, mention: Mention) -> bool:
        """Whether a unit belongs to a number, as in `E = 210 GPa` and `Rate [Hz]: 100`."""
        before = self.text[: mention.start]
        numbered = _NUMBER_AFTER.match(self.text, mention.end) or ENDS_IN_NUMBER.search(before)
        return bool(numbered) and not (_COLUMN_BEFORE.search(before) or _KEY.search(before))

    def _unknown_units(self) -> Iterator[str]:
        """What stands where a unit would, as after `Unit:` or `SG1 in`, but is no known unit."""
        text, values = self.text, []
        if self.key and has_word(text[: self.key.start()], TIME | FREQUENCY | {"x"}) == self.wanted.is_axis:
            values += re.split("[,;]", text[self.key.end() :])
        if self.name in self.names:
            values += re.findall(_name_pattern(self.name) + r"(?: in |\s*\[)([^\s\]]+)\]?$", text)
        for value in map(str.strip, values):
            known = any(_is_meant(each, value) for each in mentions(value))
            is_default = value == "SI" and self.wanted.base != "MPa"
            is_number = re.fullmatch(r"[^\W\d]{0,3}[-\d\s.]*", value) and not value.isalpha()
            if not (known or is_default or is_number or has_word(value, PLAIN)):
                yield value


def _is_meant(mention: Mention, text: str) -> bool:
    """In a sentence, what could be a word (`bar`, `Microsoft`) or initials counts only where a unit is expected."""
    if not (mention.doubtful or mention.is_initials or (mention.unit.isalpha() and not is_unit(mention.unit))):
        return True
    before = text[: mention.start]
    expected = _CUE_BEFORE.search(before) or _KEY.search(before) or (mention.unit in ("V", "g") and before[-1] == " ")
    return bool(expected and _END_AFTER.match(text, mention.end))


def _other_words(text: str, found: Sequence[Mention]) -> set[str]:
    """The words and numbers of a remark, other than these units."""
    for each in reversed(found):
        text = f"{text[: each.start]} {text[each.end :]}"
    return {*words_of(text), *re.findall(r"\d+", text)}


def _holds_name(text: str, name: str) -> bool:
    return bool(name and name.lower() in text.lower() and re.search(_name_pattern(name), text))


def _name_pattern(name: str) -> str:
    return rf"(?i)(?<!\w){re.escape(name)}(?!\w)"
