"""Gathers a table's rows, batch by batch, into one growing array."""

from array import array
from collections.abc import Iterable
from itertools import islice
from pathlib import Path

import numpy as np

from lifebounds.arrays import FloatArray, IntArray
from lifebounds.errors import bad_input
from lifebounds.formats.tables.cells import Row, filled_width, is_lost, is_value, to_number
from lifebounds.formats.tables.layout import Layout
from lifebounds.formats.tables.table import Table, check_size
from lifebounds.formats.tables.timestamps import Clock

_BATCH_CELLS = 50_000


class TableBuilder:
    def __init__(self, layout: Layout, path: Path) -> None:
        self.layout = layout
        self.path = path
        self.width = len(layout.names)
        # An array grows in place, where joining numpy blocks would double the peak memory.
        self.values = array("d")
        self.skipped = array("q")
        self.rows = 0
        self.unread: dict[int, str] = {}
        self.clocks = {column: Clock() for column in layout.timestamps}

    def add_numbers(self, values: FloatArray, first_line: int) -> None:
        """Adds rows that stood on consecutive lines."""
        self._append(values, first_line + np.arange(len(values)))

    def add_rows(self, rows: Iterable[Row]) -> None:
        body = map(self._fitted, rows)
        while batch := list(islice(body, 1 + _BATCH_CELLS // self.width)):
            lines = [row.line for row in batch]
            columns = enumerate(zip(*(row.cells for row in batch), strict=True))
            self._append(np.array([self._numbers(i, cells, lines) for i, cells in columns]).T, np.array(lines))

    def table(self) -> Table:
        values = np.frombuffer(self.values).reshape(self.rows, self.width)
        self._count_seconds(values)
        names, units = self.layout.names, self.layout.units
        # A table need not start in a sheet's first column.
        margin = 0
        while not names[margin] and self.unread.get(margin) == "" and np.isnan(values[:, margin]).all():
            margin += 1
        return Table(
            self.path,
            names[margin:],
            tuple("s" if i in self.clocks else unit for i, unit in enumerate(units))[margin:],
            values[:, margin:],
            frozenset(column - margin for column in self.clocks),
            np.array(self.skipped, dtype=np.intp),
            {column - margin: text for column, text in self.unread.items()},
        )

    def _fitted(self, row: Row) -> Row:
        """The row with one cell per column. A cell too many or too few would shift the others."""
        count, first = len(row.cells), row.cells[0]
        if first[:1].isalpha() and 0 in self.layout.numeric and not (is_lost(first) or is_value(first)):
            # The number in a row such as `Mean;3.2` is no sample, so the whole row is unreadable.
            return Row(row.line, [" ".join(row.cells).strip()] * self.width)
        if count == self.width:
            return row
        if count < self.layout.least_width or filled_width(row.cells) > self.width:
            found = f"{count} cell{'s' * (count != 1)}"
            message = f"This row, which begins '{first:.40}', has {found}; the table has {self.width}."
            mend = "Correct or delete it, or begin the line with # if it is a remark."
            raise bad_input(message, mend, self.path, row.line)
        return Row(row.line, row.cells[: self.width] + [""] * (self.width - count))

    def _numbers(self, column: int, cells: tuple[str, ...], lines: list[int]) -> FloatArray:
        if clock := self.clocks.get(column):
            numbers = np.array(list(map(clock.read, cells, lines)))
        else:
            numbers = np.array([to_number(cell, self.layout.decimal) for cell in cells])
        bad = ~np.isfinite(numbers)
        if bad.any():
            numbers[bad] = np.nan
            self.unread.setdefault(column, cells[bad.argmax()])
        return numbers

    def _append(self, values: FloatArray, lines: IntArray) -> None:
        check_size(len(self.values) + values.size + len(self.skipped), self.path)
        steps = np.diff(lines, prepend=self.rows + len(self.skipped))
        self.skipped.extend(np.repeat(self.rows + np.arange(len(lines)), steps - 1).tolist())
        self.values.frombytes(values.tobytes())
        self.rows += len(values)

    def _count_seconds(self, values: FloatArray) -> None:
        """A column of clock times takes its dates from a column of dates just before it."""
        for column, clock in sorted(self.clocks.items(), reverse=True):
            before = self.clocks.get(column - 1)
            if before and not before.has_time and not clock.has_date:
                values[:, column] = before.elapsed(values[:, column - 1] + values[:, column], self.path)
            else:
                values[:, column] = clock.elapsed(values[:, column], self.path)
