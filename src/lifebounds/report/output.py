"""A calculation report and its data, as a folder of files."""

import os
from collections.abc import Iterable
from pathlib import Path

from lifebounds.report import folder as folders
from lifebounds.report.exports import cases, tables, vtu
from lifebounds.report.figures import catalogue
from lifebounds.report.figures.style import to_svg
from lifebounds.report.page import render
from lifebounds.report.subjects import Allow, Check, Run, Subject, Sweep, subject_of
from lifebounds.results.base import Result
from lifebounds.results.run import CaseResult
from lifebounds.results.signals import SpectralResult

_PAGE, _RESULT, _MESH = "report.html", "result.json", "structure.vtu"
#: Every name that a report of any kind may use.
_NAMES = (
    {_PAGE, _RESULT, _MESH, cases.INPUTS, cases.SCALED, cases.WORST_CASE, cases.WORST_MODEL}
    | {f"{name}.svg" for name in catalogue.NAMES}
    | {f"{name}.csv" for name in tables.NAMES}
)


def write_report(result: Result, folder: str | os.PathLike[str]) -> list[Path]:
    """Write `report.html` and its data into `folder`, and return the paths, that of the page first.

    An earlier report there is replaced. Any other file is left alone: if one is in the way, that is an `InputError`.
    """
    subject = subject_of(result)
    drawings = {name: to_svg(figure) for name, figure in catalogue.draw(subject).items()}
    files = {_PAGE: render(subject, drawings).encode(), _RESULT: result.to_json().encode()}
    if isinstance(result, CaseResult):
        files[cases.INPUTS] = cases.to_yaml(result.inputs).encode()
    files |= _structure_files(subject)
    files |= {f"{name}.csv": content for name, content in tables.tables(subject).items()}
    files |= {f"{name}.svg": text.encode() for name, text in drawings.items()}
    inputs = [Path(file.name) for file in result.inputs] if isinstance(result, SpectralResult) else []
    return folders.publish(Path(folder), files, _NAMES, inputs)


def check_folder(folder: Path, inputs: Iterable[Path]) -> None:
    """Raise now the `InputError` that `write_report` would, or one if a report there would replace an input."""
    folders.check(folder, _NAMES, inputs)


def _structure_files(subject: Subject) -> dict[str, bytes]:
    match subject:
        case Run():
            worst_case = {name: text.encode() for name, text in cases.worst_case_files(subject).items()}
            return worst_case | {_MESH: vtu.lives_vtu(subject)}
        case Sweep():
            return _structure_files(subject.worst)
        case Allow():
            scaled = {cases.SCALED: cases.to_yaml(subject.run.result.inputs).encode()}
            return _structure_files(subject.run) | ({} if subject.result.scale is None else scaled)
        case Check():
            return {_MESH: vtu.modes_vtu(subject)}
    return {}
