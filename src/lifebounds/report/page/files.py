"""The tables that were read, with the column and unit that were taken from each."""

from collections.abc import Iterable

from lifebounds.report.page.blocks import Cells, Table
from lifebounds.results.inputs import InputFile


def files_table(files: Iterable[InputFile]) -> Table:
    rows: list[Cells] = [
        {"File": file.name, "Column": file.signal(), "Against": file.axis(), "SHA-256": file.sha256} for file in files
    ]
    return Table("files", rows)
