"""An Abaqus input file cut into keywords, each with its options and data lines."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from lifebounds.formats.mesh.source import Deck, Place


@dataclass(frozen=True)
class Keyword:
    """`name` and the keys of `options` are in capitals, without spaces; `title` is as typed."""

    name: str
    title: str
    options: dict[str, str]
    place: Place
    lines: list[tuple[Place, str]] = field(default_factory=list)

    def option(self, key: str) -> str:
        if not self.options.get(key):
            raise self.place.error(f"{self.title} has no {key}.", f"Add {key}=... to this line.")
        return self.options[key]

    def rows(self) -> Iterator[tuple[Place, list[str]]]:
        for place, line in self.lines:
            yield place, [cell.strip() for cell in line.rstrip(", \t").split(",")]


def read_keywords(path: Path) -> list[Keyword]:
    keywords: list[Keyword] = []
    _read_into(keywords, Deck(), path)
    return keywords


def _read_into(keywords: list[Keyword], deck: Deck, path: Path) -> None:
    lines = ((place, line.strip()) for place, line in deck.lines(path))
    is_open = False
    for place, line in lines:
        if not line or line.startswith("**"):
            continue
        if line.startswith("*"):
            title, _, options = line.partition(",")
            keyword = Keyword("".join(title[1:].upper().split()), title.strip(), _options(options), place)
            if keyword.name != "INCLUDE":
                keywords.append(keyword)
            if keyword.name == "INCLUDE" or (keyword.name in ("NODE", "ELEMENT") and "INPUT" in keyword.options):
                _read_into(keywords, deck, deck.included(keyword.option("INPUT"), place))
            is_open = line.endswith(",")
        elif is_open and keywords and ("=" in line or line.upper() == "GENERATE"):
            keywords[-1].options.update(_options(line))
            is_open = line.endswith(",")
        elif keywords:
            keywords[-1].lines.append((place, line))
            is_open = False


def _options(text: str) -> dict[str, str]:
    pairs = (option.partition("=") for option in text.split(","))
    return {"".join(key.upper().split()): value.strip(' \t"') for key, _, value in pairs}
