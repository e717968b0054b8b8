"""Nastran bulk data cut into cards, from free, small or large fields."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from lifebounds.formats.mesh.source import Deck, Place

_INCLUDE = re.compile(r"\s*INCLUDE\b(.*)", re.IGNORECASE)
_BEGIN = re.compile(r"\s*BEGIN\s+(.*)", re.IGNORECASE)
_ALIGN = "Keep each value within its 8 or 16 columns, or separate the fields with commas."


@dataclass(frozen=True)
class Card:
    """`fields` follow the name, through every continuation line; a fixed field keeps its padding."""

    name: str
    fields: list[str]
    place: Place
    fixed: bool

    def text(self, index: int) -> str:
        return self.fields[index].strip() if index < len(self.fields) else ""

    def integer(self, index: int, default: int | None = None) -> int:
        text = self.text(index)
        return default if default is not None and not text else self.place.integer(text)

    def point(self, index: int) -> tuple[float, float, float]:
        for left, right in pairwise(self.fields[index : index + 3] if self.fixed else []):
            # Fields may touch, but two that share one decimal point are a number that has overflowed.
            touching = left[-1:].strip() and right[:1].strip() and right.strip() != "0"
            if touching and (left + right).count(".") == 1:
                raise self.place.error(f"'{left.strip()}{right.strip()}' runs over two fields.", _ALIGN)
        x, y, z = (self.place.real(self.text(i)) for i in range(index, index + 3))
        return x, y, z


def read_cards(path: Path) -> list[Card]:
    """The cards after BEGIN BULK and before ENDDATA; a file may lack either."""
    lines = list(_lines(Deck(), path))
    begins = [(i, match[1].upper()) for i, (_, line) in enumerate(lines) if (match := _BEGIN.match(line))]
    for number, (i, what) in enumerate(begins):
        if number or what != "BULK":
            message = "This deck has superelements or modules, each with its own numbers."
            raise lines[i][0].error(message, "Export it as one bulk data section.")
    cards: list[Card] = []
    awaited = ""
    for place, line in lines[begins[0][0] + 1 if begins else 0 :]:
        if line.lstrip().upper().startswith("ENDDATA"):
            break
        head, fields, marker = _split(line)
        if head.startswith("="):
            raise place.error("Cards replicated with '=' are not read.", "Write the cards out in full.")
        if head and head[0] not in "+*":
            cards.append(Card(head.rstrip("*").upper(), fields, place, fixed="," not in line))
        elif cards:
            if awaited and head[1:] and awaited != head[1:].upper():
                mend = "Put each continuation directly under its card."
                raise place.error(f"'{head}' does not continue the card above it.", mend)
            cards[-1].fields.extend(fields)
        awaited = marker[1:].upper() if marker.startswith(("+", "*")) else ""
    return cards


def _lines(deck: Deck, path: Path) -> Iterator[tuple[Place, str]]:
    """The lines that hold anything, without comments and with included files in their place."""
    lines = deck.lines(path)
    for place, line in lines:
        line = line.partition("$")[0].rstrip()
        if include := _INCLUDE.match(line):
            name = include[1].strip()
            # A long name runs on to its closing quote.
            while name.count("'") == 1 and len(name) < 4096 and (more := next(lines, None)):
                name += more[1].strip()
            yield from _lines(deck, deck.included(name, place))
        elif line:
            yield place, line


def _split(line: str) -> tuple[str, list[str], str]:
    """A line's first field, its data fields (eight, or four if large) and its continuation marker."""
    if "," in line[:72]:
        head, *fields = (field.strip() for field in line.split(","))
        count = 4 if "*" in head else 8
        # A marker fills the field after the last, or ends a short line; a line without one may be longer.
        is_marker = r"[+*].*|" if len(fields) == count + 1 else r"[+*]([A-Za-z]\w*)?"
        marker = fields.pop() if re.fullmatch(is_marker, fields[-1]) else ""
        return head, fields + [""] * (-len(fields) % count if fields else count), marker
    line = line.expandtabs(8).ljust(80)
    head = line[:8].strip()
    width = 16 if "*" in head else 8
    return head, [line[start : start + width] for start in range(8, 72, width)], line[72:80].strip()
