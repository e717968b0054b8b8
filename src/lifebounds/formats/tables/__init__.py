"""The one table reader: delimited text, .xlsx and .npy files, as people really save them."""

from pathlib import Path

from lifebounds import limits
from lifebounds.errors import bad_input
from lifebounds.formats.tables.delimited import read_delimited
from lifebounds.formats.tables.npy import read_npy
from lifebounds.formats.tables.table import Table
from lifebounds.formats.tables.workbook import read_workbook
from lifebounds.formats.text import open_bytes

__all__ = ["Table", "read_table"]


def read_table(path: Path, least_columns: int = 1) -> Table:
    """Reads a table of numbers. The file's first bytes, not its name, say which kind it is.

    Where the table must have two columns or more, a line such as `10,1` cannot be one number.
    """
    with open_bytes(path, limits.TABLE_BYTES) as stream:
        start = stream.read(8)
    if start.startswith(b"\x93NUMPY"):
        return read_npy(path)
    if start.startswith(b"PK\x03\x04"):
        return read_workbook(path)
    if start.startswith(b"\xd0\xcf\x11\xe0"):
        message = "This is an old-style (.xls) or password-protected workbook."
        raise bad_input(message, "Save it as plain .xlsx or as CSV.", path)
    return read_delimited(path, least_columns)
