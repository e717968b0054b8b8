"""Text tables. Blocks of plain numbers go through numpy's C reader, and any others cell by cell."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from pathlib import Path

import numpy as np

from lifebounds import limits
from lifebounds.arrays import FloatArray
from lifebounds.errors import bad_input
from lifebounds.formats.tables.builder import TableBuilder
from lifebounds.formats.tables.cells import COMMENT, Row
from lifebounds.formats.tables.dialect import SPACES, find_delimiter, split
from lifebounds.formats.tables.layout import HEAD_ROWS, Layout, find_layout
from lifebounds.formats.tables.loggers import CATMAN, LABVIEW, catman_layout, join_segments, labview_layout
from lifebounds.formats.tables.table import Table
from lifebounds.formats.text import BLOCK_CHARACTERS, read_blocks

_DECLARED = re.compile(r'"?sep=([^\w"\n])"?[;,\t]*$', re.IGNORECASE | re.MULTILINE)
# A spreadsheet quotes a header cell that it has wrapped over two lines.
_WRAPPED_CELL = re.compile(r'(?<![^\n,;\t])"[^\W\d][^"\n]*\n[^"\n\d][^"\n]*"(?=[,;\t\n])')


def read_delimited(path: Path, least_columns: int = 1) -> Table:
    blocks = _line_blocks(path)
    first = _unwrap_header(next(blocks, ""))
    declared = _DECLARED.match(first)
    lines = first[declared.end() if declared else 0 :].split("\n")
    if first.startswith(LABVIEW):
        delimiter, layout = labview_layout(lines, path)
    elif first.startswith(CATMAN):
        delimiter, layout = catman_layout(lines, path)
    else:
        delimiter, layout = _survey(lines, declared[1] if declared else None, path, least_columns)

    builder = TableBuilder(layout, path)
    number = layout.first_line
    blocks = chain(["\n".join(lines[number - 1 :])], blocks)
    if first.startswith(LABVIEW):
        blocks = join_segments(blocks, lines[: number - 1], delimiter, number, path)
    for block in blocks:
        _add_block(builder, block, number, delimiter)
        number += block.count("\n")
    if not builder.rows:
        raise bad_input("This file holds no rows of numbers.", "Give one row per sample.", path)
    return builder.table()


def _add_block(builder: TableBuilder, block: str, first_line: int, delimiter: str) -> None:
    """By the fastest way that suits it: whole, without its comments and empty lines, or cell by cell."""
    layout = builder.layout
    # LabVIEW leaves its first column empty where it writes no times.
    indented = block.startswith(delimiter) and delimiter != SPACES and 0 not in layout.numeric
    values = _plain_numbers(block, delimiter, layout, indented)
    if values is not None:
        builder.add_numbers(values, first_line + np.arange(len(values)), int(indented))
        return
    lines = list(_uncommented(enumerate(block.split("\n"), first_line), builder.remarks))
    if len(lines) < block.count("\n"):
        values = _plain_numbers("".join(f"{line}\n" for _, line in lines), delimiter, layout, indented)
    if values is None or len(values) < len(lines):
        builder.add_rows(_rows(lines, delimiter))
    else:
        builder.add_numbers(values, np.array([number for number, _ in lines]), int(indented))


def _line_blocks(path: Path) -> Iterator[str]:
    for block in read_blocks(path, limits.TABLE_BYTES):
        if len(block) > 2 * BLOCK_CHARACTERS:
            message = f"This file has a line of over {BLOCK_CHARACTERS:,} characters."
            raise bad_input(message, "Give one row per sample.", path)
        yield block


def _unwrap_header(block: str) -> str:
    """Puts a wrapped header on one line, with empty lines above it to keep the numbering."""
    while cell := _WRAPPED_CELL.search(block, 0, 2**12):
        start = block.rfind("\n", 0, cell.start()) + 1
        block = block[:start] + "\n" + block[start:].replace("\n", " ", 1)
    return block


def _survey(lines: list[str], declared: str | None, path: Path, least_columns: int) -> tuple[str, Layout]:
    """The delimiter and the layout, from the first lines."""
    numbered = ((n, line) for n, line in enumerate(lines, 1) if line.strip(" \t;,|"))
    head = dict(islice(((n, line) for n, line in numbered if not COMMENT.match(line)), HEAD_ROWS))
    remarks = {
        n: line[mark.end() :]
        for n, line in enumerate(lines[: max(head, default=0)], 1)
        if (mark := COMMENT.match(line))
    }
    delimiter = declared or find_delimiter(head, path, least_columns)
    comments = [Row(n, split(line, delimiter)) for n, line in remarks.items()]
    # A header in a comment may be cut by spaces, whatever cuts the data.
    uncut = head | remarks if delimiter == SPACES else {n: remarks[n] for n, cells in comments if len(cells) == 1}
    semicolons = delimiter == ";" and (bool(declared) or any(";" in line for line in list(head.values())[-1:]))
    return delimiter, find_layout(list(_rows(head.items(), delimiter)), comments, path, semicolons, uncut)


def _uncommented(lines: Iterable[tuple[int, str]], remarks: dict[str, int]) -> Iterator[tuple[int, str]]:
    """The numbered lines that are neither empty nor comments. The comments go into `remarks`."""
    for number, line in lines:
        if not line[:1].isdigit() and (mark := COMMENT.match(line)):
            remarks.setdefault(line[mark.end() :], number)
        elif line:
            yield number, line


def _rows(lines: Iterable[tuple[int, str]], delimiter: str) -> Iterator[Row]:
    for number, line in lines:
        # pandas writes a gap in a single column as "", which is not an empty line.
        if any(cells := split(line, delimiter)) or line == '""':
            yield Row(number, cells)


def _plain_numbers(block: str, delimiter: str, layout: Layout, indented: bool) -> FloatArray | None:
    """The block's values, if every line is a full row of finite numbers, after an empty cell if `indented`."""
    if layout.timestamps or not block.strip(f" \t\n{delimiter}"):
        return None
    if layout.decimal == ",":
        if "." in block or delimiter == ",":
            return None
        block = block.replace(",", ".")
    if block.endswith(f"{delimiter}\n"):
        block = block.replace(f"{delimiter}\n", "\n")
    lines = block.rstrip("\n").split("\n")
    if indented:
        if block.count(f"\n{delimiter}") != len(lines) - 1:
            return None
        lines = [line[1:] for line in lines]
    try:
        values = np.loadtxt(lines, delimiter=delimiter.strip(SPACES) or None, comments=None, quotechar='"', ndmin=2)
    except ValueError:
        return None
    full = len(values) == len(lines) and layout.least_width <= indented + values.shape[1] <= len(layout.header.names)
    return values if full and np.isfinite(values).all() else None
