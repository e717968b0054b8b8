"""The audit as text: only the topics that are open or accepted."""

from collections.abc import Iterator

from rich.console import RenderableType

from lifebounds.report.terminal.text import plain
from lifebounds.report.words import counted
from lifebounds.results.run import Design, RunResult

STYLES = {"pass": "bold green", "incomplete": "bold yellow", "fail": "bold red"}


def show_audit(result: RunResult) -> Iterator[RenderableType]:
    """Without a design life an open topic is a warning, and stands with the others."""
    for entry in result.audit:
        if entry.status == "accepted":
            yield plain(f"Accepted, {entry.topic}: {entry.reason}")
        elif entry.status == "open" and result.design:
            yield plain(f"Open, {entry.topic}: {entry.message}", "yellow")


def verdict_words(result: RunResult, design: Design) -> str:
    if design.verdict == "incomplete":
        return f"INCOMPLETE (open: {', '.join(result.open_topics)}; settle or 'accept')"
    return "PASS" if design.passes else f"FAIL for {counted(len(design.failed), 'member')}"


def verdict_cell(result: RunResult, design: Design) -> str:
    """For the table of a sweep."""
    if design.verdict == "incomplete":
        return f"INCOMPLETE: {', '.join(result.open_topics)}"
    return "pass" if design.passes else "FAIL"
