"""The audit on a run's page: every topic, and the engineer's reason for each that is accepted."""

from collections.abc import Iterable, Iterator

from lifebounds.report.page.blocks import Cell, Cells, Table, outcome
from lifebounds.results.run import Design, RunResult

_STATUS = {"open": Cell("OPEN", tag="open"), "accepted": Cell("accepted", tag="screened"), "clear": Cell("clear")}

VERDICT_TAGS = {"fail": outcome(False), "incomplete": Cell("INCOMPLETE", tag="open"), "pass": outcome(True)}


def verdict_tag(designs: Iterable[Design]) -> Cell:
    """The worst of some verdicts."""
    verdicts = {design.verdict for design in designs}
    return next(tag for verdict, tag in VERDICT_TAGS.items() if verdict in verdicts)


def audit_table(result: RunResult) -> Table:
    entries = sorted(result.audit, key=lambda entry: list(_STATUS).index(entry.status))
    rows: list[Cells] = [
        {"Topic": Cell(entry.topic), "Status": _STATUS[entry.status], "Finding": entry.message} for entry in entries
    ]
    if any(entry.reason for entry in entries):
        rows = [row | {"Reason for accepting": entry.reason or ""} for row, entry in zip(rows, entries, strict=True)]
    test = "fail a member that passes" if result.design else "halve the shortest life"
    caption = (
        f"What the case leaves out. A topic is open if it would {test}. The topics that were analysed again were "
        "lifted together, so they share one life. These are estimates, and they change no other figure on this page."
    )
    return Table("audit", rows, caption)


def audit_sentences(result: RunResult) -> Iterator[str]:
    """For the design check on the first screen."""
    for entry in result.audit:
        if entry.status == "open":
            yield f"Open, {entry.topic}: {entry.message}"
        elif entry.status == "accepted":
            yield f"Accepted, {entry.topic}: {str(entry.reason).rstrip('.')}."
