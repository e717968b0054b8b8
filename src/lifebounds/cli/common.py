"""What the commands share: their common options, the progress bar, and how a result leaves."""

from __future__ import annotations

import json
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from time import monotonic
from typing import TYPE_CHECKING, Annotated, TypeVar

import typer

from lifebounds.progress import Progress, silent

if TYPE_CHECKING:
    from rich.console import RenderableType

    from lifebounds.results.base import Result

R = TypeVar("R", bound="Result")
_REDRAW_SECONDS = 0.1

JsonOption = Annotated[bool, typer.Option("--json", help="Print only JSON on standard output.")]
OutOption = Annotated[
    Path | None, typer.Option("--out", metavar="DIR", help="Write a calculation report and its data here.")
]


def tell(prefix: str, message: object, style: str) -> None:
    """A warning, an error or a notice, on standard error."""
    from rich.console import Console

    from lifebounds.report.terminal.text import plain

    Console(stderr=True).print(plain(f"{prefix}: ", style) + plain(message), soft_wrap=True)


def check_out(out: Path | None, inputs: Iterable[Path]) -> None:
    """Before any work is done: the report can be written to `out`, and will replace none of `inputs`."""
    if out is not None:
        from lifebounds.report.output import check_folder

        check_folder(out, inputs)


def emit(result: R, render: Callable[[R], Iterable[RenderableType]], as_json: bool, out: Path | None = None) -> None:
    """Print `result` as JSON or through `render`, then its warnings; and write its report to `out`."""
    sys.stdout.write(json.dumps(result.to_dict(), separators=(",", ":")) + "\n" if as_json else _text(render(result)))
    sys.stdout.flush()
    for warning in result.warnings:
        tell("warning", warning, "yellow")
    if out is not None:
        from lifebounds.report.output import write_report

        tell("report", write_report(result, out)[0], "bold")


def _text(parts: Iterable[RenderableType]) -> str:
    from rich.console import Console

    console = Console()
    if not console.is_terminal:
        console.width = max(console.width, 160)
    with console.capture() as captured:
        for part in parts:
            console.print(part)
    return captured.get()


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """A progress callback that draws on standard error when that is a terminal."""
    if not sys.stderr.isatty():
        yield silent
        return
    import rich.progress
    from rich.console import Console

    columns = (
        rich.progress.TextColumn("{task.description}", markup=False),
        rich.progress.BarColumn(),
        rich.progress.TaskProgressColumn(),
        rich.progress.TimeRemainingColumn(),
    )
    # A thread that redrew the bar would rule out the quickest way to start workers.
    with rich.progress.Progress(
        *columns, console=Console(stderr=True), transient=True, auto_refresh=False, redirect_stdout=False
    ) as bar:
        task, drawn = bar.add_task("working", total=None), 0.0

        def show(label: str, done: float, total: float) -> None:
            nonlocal drawn
            bar.update(task, description=label, completed=done, total=total)
            if not done or monotonic() > drawn + _REDRAW_SECONDS:
                bar.refresh()
                drawn = monotonic()

        yield show
