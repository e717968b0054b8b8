"""What a column's name claims of its unit: `stress_ksi` and `CH1_V` do, `gauge_N` and `mast_10m` do not."""

import re
from collections.abc import Iterator

from lifebounds.formats.tables.words import PLAIN, QUANTITIES, STRESS, has_word
from lifebounds.formats.units import is_unit, measures
from lifebounds.formats.units.mentions import Mention, mentions, words_of
from lifebounds.inputs.signals.stated_units.claims import ENDS_IN_NUMBER, Claim, Nearness, Wanted, is_axis_letter

SOURCE = "its name"
#: Letters that stand for a sensor's unit far more often than for a label.
_SENSOR_LETTERS = ("V", "g", "m", "%")
_SURE_TIMES = ("s", "sec", "min", "h", "std")


def claims_of_name(name: str, wanted: Wanted) -> Iterator[Claim]:
    for each in mentions(name):
        is_meant = _of_axis(each, name) if wanted.is_axis else _of_signal(each, name, wanted)
        if is_meant and not _is_position(each, name, wanted):
            last = each.end == len(name) and not _is_attached_to_number(each, name)
            sure = not each.doubtful or each.unit.lower() in _SURE_TIMES
            yield Claim(each.unit, SOURCE, Nearness.NAME, last and sure)
    tail = re.search(r"[ _]in[ _]([^\W\d_]+)$", name)
    if tail and not mentions(tail[1]) and not has_word(tail[1], PLAIN):
        yield Claim(tail[1], SOURCE, Nearness.NAME, False)
    if not wanted.is_axis:
        yield from _quantities(name, wanted)


def _quantities(name: str, wanted: Wanted) -> Iterator[Claim]:
    """The words that name another quantity than the wanted one. An acceleration is as often in g as in m/s²."""
    for word in words_of(name):
        unit = QUANTITIES.get(word)
        if unit == "strain":
            yield Claim(unit, SOURCE, Nearness.QUANTITY, True)
        elif unit and (unit != wanted.base or unit == "m/s2") and not has_word(name, STRESS):
            yield Claim(word, SOURCE, Nearness.QUANTITY, False)


def _is_attached_to_number(mention: Mention, name: str) -> bool:
    before = name[: mention.start]
    return before[-1:].isdigit() and bool(ENDS_IN_NUMBER.search(before))


def _is_position(mention: Mention, name: str, wanted: Wanted) -> bool:
    """Whether a number and its unit tell one channel from another, as in `mast_10m` and `SG 45 deg`."""
    if wanted.is_measured_in(mention.unit) or not ENDS_IN_NUMBER.search(name[: mention.start]):
        return False
    of_place = measures(mention.unit, "m", "s", "Hz", "deg") and has_word(name, PLAIN)
    return of_place or _is_attached_to_number(mention, name)


def _of_axis(mention: Mention, name: str) -> bool:
    if mention.doubtful and (mention.start == 0 or name[mention.end :][:1].isdigit()):
        return False
    if len(mention.unit) == 1:
        return is_axis_letter(mention.unit)
    return measures(mention.unit, "s", "Hz", "rad") or not is_unit(mention.unit)


def _of_signal(mention: Mention, name: str, wanted: Wanted) -> bool:
    """Whether a mention is meant as a unit, and is no label."""
    unit, after = mention.unit, name[mention.end :]
    if unit.lower() in QUANTITIES:
        return False
    if not mention.doubtful:
        return not (mention.is_initials and after[:1].isdigit())
    if wanted.density and unit in ("g2", "G2", "V2"):
        return True
    # `g1` and `N2` are numbered channels, and nothing is recorded in seconds or years.
    if after[:1].isdigit() or unit[-1].isdigit() or measures(unit, "s") or name in ("t", "T"):
        return False
    if measures(unit, wanted.base):
        return not wanted.is_default(unit) and not (unit.lower() == "bar" and after)
    if has_word(name, STRESS):
        return False
    is_symbol = name == "G" or (mention.start == 0 and after)
    return unit in _SENSOR_LETTERS or not (has_word(name, PLAIN) or is_symbol)
