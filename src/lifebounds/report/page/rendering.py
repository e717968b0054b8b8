"""From a subject to its page, and from the page to HTML."""

import hashlib
from base64 import b64encode
from collections.abc import Iterable, Mapping
from dataclasses import replace
from importlib.resources import files

from jinja2 import Environment, StrictUndefined
from markupsafe import Markup

from lifebounds.report.page.allow import allow_page
from lifebounds.report.page.blocks import Block, Fold, Page, Picture, Table
from lifebounds.report.page.check import check_page
from lifebounds.report.page.run import run_page
from lifebounds.report.page.signals import signal_page, simulation_page
from lifebounds.report.page.sweep import sweep_page
from lifebounds.report.subjects import Allow, Check, Run, Subject, Sweep
from lifebounds.report.terminal.text import plain
from lifebounds.results.signals import SpectralResult


def render(subject: Subject, drawings: Mapping[str, str]) -> str:
    """The whole page; `drawings` are its figures as SVG, by name."""

    def shows(block: Block) -> bool:
        if isinstance(block, Picture):
            return block.name in drawings
        return not isinstance(block, Table) or bool(block.rows)

    def shown(blocks: Iterable[Block]) -> list[Block]:
        kept = filter(shows, blocks)
        return [replace(block, blocks=shown(block.blocks)) if isinstance(block, Fold) else block for block in kept]

    page = _page(subject)
    sections = [replace(section, blocks=shown(section.blocks)) for section in page.sections]
    script = "".join(map(_asset, ("tables.js", "drawing.js", "viewer.js")))
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, finalize=_visible, trim_blocks=True, lstrip_blocks=True
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    return environment.from_string(_asset("page.html")).render(
        page=page,
        sections=[section for section in sections if section.blocks],
        result=subject.result if isinstance(subject, Run | Sweep | Allow | Check) else subject,
        pictures={name: _data_url(text) for name, text in drawings.items()},
        style=Markup(_asset("page.css")),
        script=Markup(script),
        script_hash=Markup(b64encode(hashlib.sha256(script.encode()).digest()).decode()),
    )


def _page(subject: Subject) -> Page:
    match subject:
        case Run():
            return run_page(subject)
        case Sweep():
            return sweep_page(subject)
        case Allow():
            return allow_page(subject)
        case Check():
            return check_page(subject)
        case SpectralResult():
            return signal_page(subject)
    return simulation_page(subject)


def _asset(name: str) -> str:
    return files(__package__).joinpath("assets", name).read_text("utf-8")


def _data_url(svg: str) -> Markup:
    return Markup("data:image/svg+xml;base64," + b64encode(svg.encode()).decode())


def _visible(value: object) -> object:
    """Control characters are spelled out in all text that the template writes."""
    return plain(value).plain if type(value) is str and not value.isprintable() else value
