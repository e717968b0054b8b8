"""Excel workbooks, whose cells are spelled out as text and then read like any other table's."""

import warnings
from collections.abc import Iterator
from datetime import timedelta
from itertools import chain, islice
from pathlib import Path
from typing import Any, BinaryIO
from zipfile import ZipFile

from lifebounds import limits
from lifebounds.errors import InputError, bad_input
from lifebounds.formats.tables.builder import TableBuilder
from lifebounds.formats.tables.cells import COMMENT, Row, is_value
from lifebounds.formats.tables.layout import HEAD_ROWS, find_layout
from lifebounds.formats.tables.table import Table, check_size
from lifebounds.formats.text import open_bytes

_SHEET_ROWS = 2**20


def read_workbook(path: Path) -> Table:
    """Reads the one visible sheet that holds rows of numbers."""
    # openpyxl warns of styles and extensions that it skips.
    with open_bytes(path, limits.TABLE_BYTES) as stream, warnings.catch_warnings(action="ignore"):
        try:
            return _read_sheet(_data_sheet(stream, path), path)
        except InputError:
            raise
        except Exception as error:  # A damaged file fails in zipfile, zlib, the XML parser or openpyxl.
            message = f"This file cannot be read as an .xlsx workbook ({error})."
            raise bad_input(message, "Save it again as .xlsx or as CSV.", path) from None


def _data_sheet(stream: BinaryIO, path: Path) -> Any:
    from openpyxl import load_workbook

    if sum(entry.file_size for entry in ZipFile(stream).infolist()) > limits.TABLE_BYTES:
        message = f"Unpacked, this workbook has over {limits.TABLE_BYTES:,} bytes."
        raise bad_input(message, "Save the sheet that is needed as CSV.", path)
    book = load_workbook(stream, read_only=True, data_only=True, keep_links=False)
    visible = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
    with_data = [sheet for sheet in visible if _holds_data(sheet, path)]
    if len(with_data) > 1:
        message = f"The sheets {' and '.join(repr(sheet.title) for sheet in with_data)} all hold numbers."
        raise bad_input(message, "Hide the others, or save the one that is needed on its own.", path)
    return (with_data or visible)[0]


def _holds_data(sheet: Any, path: Path) -> bool:
    """Whether two rows or more are mostly values, as those of a sheet of notes or settings are not."""
    rows = islice(_rows(sheet, path), HEAD_ROWS)
    return sum(2 * sum(map(is_value, cells)) > sum(map(bool, cells)) for _, cells in rows) > 1


def _read_sheet(sheet: Any, path: Path) -> Table:
    rows = (row for row in _rows(sheet, path) if not COMMENT.match(row.cells[0]))
    head = list(islice(rows, HEAD_ROWS))
    layout = find_layout(head, [], path)
    builder = TableBuilder(layout, path)
    body = (row for row in chain(head, rows) if row.line >= layout.first_line)
    # A sheet stores no empty cells at the end of a row.
    builder.add_rows(Row(line, cells + [""] * (len(layout.names) - len(cells))) for line, cells in body)
    return builder.table()


def _rows(sheet: Any, path: Path) -> Iterator[Row]:
    sheet.reset_dimensions()  # Some writers state too small a size, and openpyxl would stop there.
    count = 0
    for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
        if number > _SHEET_ROWS:
            raise bad_input(f"This sheet has over {_SHEET_ROWS:,} rows.", "Save it as CSV.", path)
        check_size(count := count + len(values), path)
        cells = [_spelled(value) for value in values]
        if any(cells):
            yield Row(number, cells)


def _spelled(value: object) -> str:
    if isinstance(value, timedelta):
        minutes, seconds = divmod(value.total_seconds(), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}"
    return "" if value is None else str(value).strip()
