"""The headers of LabVIEW's .lvm files and of catman's ASCII export, which say outright what each column holds."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path

from lifebounds.errors import InputError, bad_input
from lifebounds.formats.tables.cells import Row, filled_width, is_value, to_number
from lifebounds.formats.tables.dialect import split
from lifebounds.formats.tables.header import Header
from lifebounds.formats.tables.layout import HEAD_ROWS, Layout
from lifebounds.formats.tables.notes import line_note
from lifebounds.formats.units import quantity

LABVIEW, CATMAN = "LabVIEW Measurement", "HBM_CATMAN_DATAFILE"
_X = "X_Value"
#: What must be the same in every segment of an .lvm file.
_PER_CHANNEL = (_X, "Y_Unit_Label", "Delta_X")


def labview_layout(lines: Sequence[str], path: Path) -> tuple[str, Layout]:
    """The delimiter and the layout of an .lvm file, whose settings have a cell under each channel."""
    delimiter = "," if any(line.startswith("Separator,") for line in lines[:10]) else "\t"
    end = next((n for n, line in enumerate(lines, 1) if split(line, delimiter)[0] == _X), 0)
    above, body = _parted(lines, delimiter, end, path)
    settings = {row.cells[0]: row for row in above}
    names = settings[_X].cells[: filled_width(settings[_X].cells)]
    channels = [i for i, name in enumerate(names) if name not in (_X, "Comment")]
    if not channels:
        raise _cut_short(path)

    def of_channels(key: str) -> list[str]:
        cells = settings[key].cells if key in settings else []
        return [cells[i] if i < len(cells) else "" for i in channels]

    units = [""] * len(names)
    labels = map(of_channels, ("Y_Unit_Label", "X_Dimension", "X_Unit_Label"))
    for i, unit, dimension, x_unit in zip(channels, *labels, strict=True):
        units[i] = unit
        if names[i - 1] == _X:
            units[i - 1] = x_unit or {"time": "s", "frequency": "Hz", "": "s"}.get(dimension.lower(), dimension)
    used = [count != "0" for count in of_channels("Samples")]
    steps = {
        to_number(step.replace(",", "."), ".") for step, use in zip(of_channels("Delta_X"), used, strict=True) if use
    }
    if len(steps) > 1 and names.count(_X) == 1 and all(step > 0 for step in steps):
        # The times then hold for one channel only, so they must not be taken unasked.
        units[0] = "steps that differ by channel"
    remarks = [row for row in above if row.cells[0] in ("Description", "Notes")]
    layout = _layout(names, units, end + 1, body, remarks)
    return delimiter, replace(layout, step_s=_only(steps) if units[0] == "s" else None)


def join_segments(
    blocks: Iterable[str], above: Sequence[str], delimiter: str, first_line: int, path: Path
) -> Iterator[str]:
    """The data of an .lvm file, with empty lines in place of the headers that LabVIEW repeats between its segments.

    Only the times can show that no samples are missing between two segments, so those must be in the file.
    """
    first = {cells[0]: cells for line in above if (cells := _filled(line, delimiter))}
    timed, in_header, number = first.get("X_Columns", [])[1:] != ["No"], False, first_line
    for block in blocks:
        if in_header or "Channels" in block or "Notes" in block:
            lines = block.split("\n")
            for i, line in enumerate(lines):
                if in_header or line.startswith(("Channels", "Notes")):
                    cells = _filled(line, delimiter) or [""]
                    if is_value(cells[0]):
                        raise _another_segment("and its header is incomplete", path, number + i)
                    if not timed:
                        raise _another_segment("and the file has no times", path, number + i)
                    if cells[0] in _PER_CHANNEL and cells != first.get(cells[0]):
                        raise _another_segment("whose channels, units or rate differ from the first", path, number + i)
                    lines[i], in_header = "", cells[0] != _X
            block = "\n".join(lines)
        number += block.count("\n")
        yield block


def catman_layout(lines: Sequence[str], path: Path) -> tuple[str, Layout]:
    """The delimiter and the layout of catman's export.

    Empty lines part the file's settings, those of its channels (names, units, then the rest), and the data.
    """
    settings = next((n for n, line in enumerate(lines) if line.startswith("CHANNELS:")), len(lines))
    empty = (n for n in range(settings, len(lines) - 1) if not lines[n].strip() and lines[n + 1].strip())
    start, end = next(empty, 0), next(empty, 0)
    code = re.search(r"^SEPARATOR: *(9|32|44|59|124)\b", "\n".join(lines[:start]), re.MULTILINE)
    if not code or end < start + 3:
        raise _cut_short(path)
    delimiter = chr(int(code[1]))
    above, body = _parted(lines, delimiter, end, path)
    names, units = (_filled(line, delimiter) for line in lines[start + 1 : start + 3])
    if not names:
        raise _cut_short(path)
    rest = [row for row in above if row.line > start + 3]
    intervals = {cell for row in rest for cell in row.cells if re.match(r"dt *=", cell)}
    try:
        steps = {quantity(cell.partition("=")[2].replace(",", "."), "s") for cell in intervals}
    except ValueError:
        steps = set()
    return delimiter, replace(_layout(names, units, end + 2, body, rest), step_s=_only(steps))


def _parted(lines: Sequence[str], delimiter: str, header_lines: int, path: Path) -> tuple[list[Row], list[Row]]:
    """The rows of the header, and the first of the data."""
    rows = (Row(n, split(line, delimiter)) for n, line in enumerate(lines, 1))
    above = [row for row in islice(rows, header_lines) if any(row.cells)]
    body = [row for row in islice(rows, HEAD_ROWS) if row.value_columns()]
    if not above or not body:
        raise _cut_short(path)
    return above, body


def _layout(headings: list[str], units: list[str], first_line: int, body: list[Row], remarks: list[Row]) -> Layout:
    numeric = body[0].value_columns()
    # Neither program writes a thousands separator, so any comma in a number is its decimal mark.
    has_comma = any("," in row.cells[i] for row in body for i in row.value_columns())
    return Layout(
        header=Header.of(headings, units, len(headings)),
        first_line=first_line,
        decimal="," if has_comma else ".",
        numeric=numeric,
        timestamps=frozenset(),
        least_width=min(max(numeric) + 1, len(headings)),
        notes=tuple(line_note(", ".join(row.cells), row.line) for row in remarks),
    )


def _filled(line: str, delimiter: str) -> list[str]:
    cells = split(line, delimiter)
    return cells[: filled_width(cells)]


def _only(steps: set[float]) -> float | None:
    return step if len(steps) == 1 and (step := steps.pop()) > 0 else None


def _another_segment(cause: str, path: Path, line: int) -> InputError:
    fix = "Save each segment as a file of its own, or write the file with one header only."
    return bad_input(f"Another segment begins here, {cause}.", fix, path, line)


def _cut_short(path: Path) -> InputError:
    message = "This file begins as a logger's export, but its header is incomplete or no data follow it."
    return bad_input(message, "Export it again, or keep only the names and the data.", path)
