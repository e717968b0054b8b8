"""Lines of a mesh file that know where they stand, and decks that include other files."""

import filecmp
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from lifebounds import limits
from lifebounds.errors import InputError, bad_input
from lifebounds.formats.text import read_text

_INTEGER = re.compile(r"[-+]?[0-9]{1,18}")
# Fortran writes an exponent with D, or with its sign alone: 2.59-4.
_REAL = re.compile(r"([-+]?(?:\d+(?:\.\d*)?|\.\d+))(?:[ED]([-+]?\d+)|([-+]\d+))?", re.IGNORECASE)
_MOST_FILES = 1000
_DEEPEST_INCLUDE = 20


@dataclass(frozen=True, slots=True)
class Place:
    path: Path
    line: int | None = None

    def error(self, message: str, fix: str) -> InputError:
        return bad_input(message, fix, self.path, self.line)

    def integer(self, text: str) -> int:
        if not _INTEGER.fullmatch(text):
            found = f"'{text:.40}' stands" if text else "Nothing stands"
            raise self.error(f"{found} where a whole number is needed.", "Check the fields of this entry.")
        return int(text)

    def real(self, text: str) -> float:
        """A blank field is zero."""
        match = _REAL.fullmatch(text or "0")
        value = float(f"{match[1]}e{match[2] or match[3] or 0}") if match else math.nan
        if not math.isfinite(value):
            fix = "Check the fields of this entry, and use a decimal point."
            raise self.error(f"'{text:.40}' stands where a finite number is needed.", fix)
        return value


class Deck:
    """Reads a file and those that it includes, within one limit on their total size."""

    def __init__(self) -> None:
        self.open_files: list[Path] = []
        self.files = 0
        self.characters = 0
        self.line_count = 0

    def lines(self, path: Path) -> Iterator[tuple[Place, str]]:
        text = read_text(path, limits.MESH_BYTES)
        self.files += 1
        self.characters += len(text)
        self.line_count += text.count("\n")
        if self.line_count > limits.MESH_RECORDS:
            raise bad_input(
                f"This deck has over {limits.MESH_RECORDS:,} lines.", "Export only the line elements.", path
            )
        self.open_files.append(path)
        for number, line in enumerate(text.split("\n"), 1):
            yield Place(path, number), line
        self.open_files.pop()

    def included(self, name: str, place: Place) -> Path:
        """The file that `name` means: one beside the main file, where solvers look, or beside the including one."""
        name = name.strip("\"' ").replace("\\", "/")
        candidates = (file.parent / name for file in (self.open_files[0], place.path))
        try:
            path, *others = (path for path in candidates if path.is_file())
            rivals = [other for other in others if not (other == path or filecmp.cmp(path, other, shallow=False))]
        except (ValueError, OSError):
            fix = f"Give its path relative to {self.open_files[0].name}."
            raise place.error(f"The included file '{name:.200}' cannot be found.", fix) from None
        if rivals:
            message = f"'{name}' could be {path}, which a solver would read, or {rivals[0]}, and they differ."
            raise place.error(message, "Remove or rename the one that is not meant.")
        if any(map(path.samefile, self.open_files)):
            raise place.error(f"The file '{name}' includes itself.", "Remove this line.")
        too_many = self.files >= _MOST_FILES or len(self.open_files) >= _DEEPEST_INCLUDE
        if too_many or self.characters + path.stat().st_size > limits.MESH_BYTES:
            raise place.error("The included files are too many or too large.", "Export the mesh as one file.")
        return path
