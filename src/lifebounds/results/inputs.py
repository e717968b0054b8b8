"""The tables that a result was read from."""

from lifebounds.results.base import Frozen


class InputFile(Frozen):
    """A table, and the columns and units that were taken from it. Results of version 0.1 have only the first three."""

    name: str
    sha256: str
    column: str
    #: None for a signal that was scaled and has no stated unit.
    unit: str | None = None
    #: Where the unit was stated, such as "the header", "line 3" or "--unit"; None if it is the default.
    unit_source: str | None = None
    #: What the column's numbers were multiplied by.
    factor: float | None = None
    #: The same for the time or frequency; None if no column gave it.
    axis_column: str | None = None
    axis_unit: str | None = None
    axis_unit_source: str | None = None

    def signal(self) -> str:
        """The column and its unit, in words."""
        factor = f", times {self.factor:.6g}" if self.factor not in (None, 1) else ""
        return _in_words(self.column, self.unit, self.unit_source) + factor

    def axis(self) -> str:
        """The same for the time or frequency; empty if no column gave it."""
        return _in_words(self.axis_column, self.axis_unit, self.axis_unit_source) if self.axis_column else ""

    def __str__(self) -> str:
        return f"{self.name}, column {self.signal()}" + f"; against {self.axis()}" * bool(self.axis_column)


def _in_words(column: str, unit: str | None, source: str | None) -> str:
    return f"'{column}' in {unit} ({f'by {source}' if source else 'assumed'})" if unit else f"'{column}'"
