"""The one table reader: text, workbooks, arrays and loggers' files, as people really save them."""

import re
from pathlib import Path
from zipfile import ZipFile

from lifebounds import limits
from lifebounds.errors import bad_input
from lifebounds.formats.tables.arrays import read_matlab, read_npy, read_npz
from lifebounds.formats.tables.channels import reading
from lifebounds.formats.tables.delimited import read_delimited
from lifebounds.formats.tables.table import Table, lies_sideways
from lifebounds.formats.tables.tdms import read_tdms
from lifebounds.formats.tables.uff import read_uff
from lifebounds.formats.tables.workbook import read_workbook
from lifebounds.formats.text import open_bytes

__all__ = ["Table", "read_table"]

#: The mark that opens a dataset, and the dataset's number.
_UFF = re.compile(rb"\s* {4}-1 *\r?\n {2,4}\d{2,4}(b| *\r?\n)")
_EXPORT = "Export it as CSV."
#: Files that are known by their first bytes, but not read.
_NOT_READ = {
    b"\xd0\xcf\x11\xe0": ("an old-style (.xls) or password-protected workbook", "Save it as plain .xlsx or as CSV."),
    b"\x89HDF": ("an HDF5 file", _EXPORT),
    b"PAR1": ("a Parquet file", _EXPORT),
    b"MDF     ": ("an ASAM MDF file", _EXPORT),
    b"\x1f\x8b": ("compressed with gzip", "Unpack it."),
    b'"TOB': ("a binary Campbell file", "Convert it to TOA5."),
    b"TDSh": ("the index of a TDMS file", "Name the .tdms file beside it."),
}


def read_table(path: Path, least_columns: int = 1, wanted: str | int | None = None) -> Table:
    """Reads a table of numbers. The file's first bytes, not its name, say which kind it is.

    Where the table must have two columns or more, a line such as `10,1` cannot be one number.
    A file of channels with different lengths or rates gives those that fit with the `wanted` one.
    """
    table = _read(path, least_columns, wanted)
    if not any(table.names) and lies_sideways(table.values, least_columns):
        message = "This table has {} rows and {} columns, so its samples seem to run along the rows."
        fix = "Save it transposed, with one row per sample; or name its columns if it is right as it is."
        raise bad_input(message.format(*table.values.shape), fix, path)
    return table


def _read(path: Path, least_columns: int, wanted: str | int | None) -> Table:
    with open_bytes(path, limits.TABLE_BYTES) as stream:
        start = stream.read(1024)
    if start.startswith(b"\x93NUMPY"):
        return read_npy(path)
    if start.startswith(b"PK\x03\x04"):
        return read_npz(path, wanted) if _holds_arrays(path) else read_workbook(path)
    if start.startswith(b"TDSm"):
        return read_tdms(path, wanted)
    # Version 4 has no mark.
    if (start.startswith(b"MATLAB") or path.suffix.lower() == ".mat") and b"\0" in start:
        return read_matlab(path, wanted, hdf5=start.startswith(b"MATLAB 7.3"))
    # A column of whole numbers may begin in the same way.
    if re.search(b"[A-Za-z]", start) or path.suffix.lower() in (".uff", ".unv"):
        if _UFF.match(start):
            return read_uff(path, wanted)
        if _UFF.match(re.sub(rb"\r\n?", b"\n", start.translate(None, b"\0\xef\xbb\xbf\xfe\xff"))):
            message = "This universal (UFF) file has been saved with a byte-order mark, as UTF-16 or with bare CRs."
            raise bad_input(message, "Save it as plain ASCII text, or export it again.", path)
    for mark, (kind, fix) in _NOT_READ.items():
        if start.startswith(mark):
            raise bad_input(f"This is {kind}.", fix, path)
    return read_delimited(path, least_columns)


def _holds_arrays(path: Path) -> bool:
    """Whether a zip archive is NumPy's, and no workbook."""
    with reading("zipped", path), ZipFile(path) as archive:
        entries = archive.infolist()
    if sum(entry.file_size for entry in entries) > limits.TABLE_BYTES:
        message = f"Unpacked, this file has over {limits.TABLE_BYTES:,} bytes."
        raise bad_input(message, "Save only the sheet or the arrays that are needed.", path)
    return all(entry.filename.endswith(".npy") for entry in entries)
