"""`allow` as text."""

from collections.abc import Iterator

from rich.console import RenderableType

from lifebounds.report import tolerances
from lifebounds.report.terminal.audit import STYLES, show_audit
from lifebounds.report.terminal.text import plain, table
from lifebounds.results.allow import AllowResult

#: Where no range was asked for, so many parameters are listed.
_LISTED = 30


def show_allow(result: AllowResult) -> Iterator[RenderableType]:
    yield plain(result.title, "bold")
    yield from map(plain, result.tables)
    yield plain(f"Scale: {tolerances.scale_text(result)}", "bold")
    yield plain(tolerances.headline(result))
    if result.scale is not None:
        yield ""
        yield from _intervals(result)
    yield from map(plain, tolerances.stress_sentences(result))
    yield plain(tolerances.audit_sentence(result))
    yield from show_audit(result.run)
    yield plain(tolerances.as_given(result), STYLES[result.verdict])


def _intervals(result: AllowResult) -> Iterator[RenderableType]:
    rows = tolerances.table_rows(result, list(result.ranges) or list(result.parameters)[:_LISTED])
    yield table("Allowed intervals", list(rows[0]), (list(row.values()) for row in rows))
    if len(rows) < len(result.parameters):
        yield plain(f"{len(rows):,} of {len(result.parameters):,} parameters; --parameters names others, or `all`.")
    for note in tolerances.notes(result):
        yield plain(note, "dim")
    yield ""
