"""Nastran bulk data cut into cards, from free, small or large fields."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from lifebounds.errors import InputError
from lifebounds.formats.mesh.source import Deck, Place

_INCLUDE = re.compile(r"\s*INCLUDE\b(.*)", re.IGNORECASE)
_BEGIN = re.compile(r"BEGIN\s+(.*)")
_OPTISTRUCT_COMMENTS = "#", "//"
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
    cards: list[Card] = []
    awaited = ""
    for place, line in _bulk_data(path):
        head, fields, marker = _split(line)
        if head.startswith("="):
            raise place.error("Cards replicated with '=' are not read.", "Write the cards out in full.")
        if head and head[0] not in "+*":
            cards.append(Card(head.rstrip("*").upper(), fields, place, fixed="," not in line))
        elif cards:
            if not cards[-1].name[0].isalpha():
                message = "This line is neither a card nor a comment, and a continuation follows it."
                raise cards[-1].place.error(message, "Begin a comment with $.")
            if awaited and head[1:] and awaited != head[1:].upper():
                fix = "Put each continuation directly under its card."
                raise place.error(f"'{head}' does not continue the card above it.", fix)
            cards[-1].fields.extend(fields)
        awaited = marker[1:].upper() if marker.startswith(("+", "*")) else ""
    return cards


def _bulk_data(path: Path) -> Iterator[tuple[Place, str]]:
    """The lines of the bulk data. An include elsewhere holds no geometry, and need not be found."""
    lines = list(_lines(Deck(), path))
    texts = [line.strip().upper() if isinstance(line, str) else "" for _, line in lines]
    begins = [(i, match[1]) for i, text in enumerate(texts) if (match := _BEGIN.match(text))]
    for number, (i, what) in enumerate(begins):
        if number or what != "BULK":
            message = "This deck has superelements or modules, each with its own numbers."
            raise lines[i][0].error(message, "Export it as one bulk data section.")
    above = begins[0][0] if begins else texts.index("CEND") if "CEND" in texts else -1
    for (place, line), text in zip(lines[above + 1 :], texts[above + 1 :], strict=True):
        if isinstance(line, InputError):
            raise line
        if text.startswith("ENDDATA"):
            return
        yield place, line


def _lines(deck: Deck, path: Path) -> Iterator[tuple[Place, str | InputError]]:
    """The lines that hold anything, without comments. An include gives its lines, or why it cannot be followed."""
    lines = deck.lines(path)
    for place, line in lines:
        line = line.partition("$")[0].rstrip()
        if include := _INCLUDE.match(line):
            name = include[1].strip()
            # A long name runs on to its closing quote.
            while name.count("'") == 1 and len(name) < 4096 and (more := next(lines, None)):
                name += more[1].strip()
            try:
                included = deck.included(name, place)
            except InputError as error:
                yield place, error
            else:
                yield from _lines(deck, included)
        elif line and not line.lstrip().startswith(_OPTISTRUCT_COMMENTS):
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
