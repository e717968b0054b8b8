"""The page of `allow`."""

from dataclasses import replace

from lifebounds.report import tolerances
from lifebounds.report.exports.cases import SCALED
from lifebounds.report.page.assumptions import case_assumptions
from lifebounds.report.page.audit import VERDICT_TAGS, audit_sentences
from lifebounds.report.page.blocks import Block, Cells, Page, Paragraph, Picture, Section, Table, Verdict
from lifebounds.report.page.provenance import case_inputs, run_options
from lifebounds.report.page.run import findings
from lifebounds.report.subjects import Allow
from lifebounds.results.allow import AllowResult

_MEANING = "By search: a structure that fails lies just beyond, and none was found within. That is not a proof."


def allow_page(allow: Allow) -> Page:
    result = allow.result
    of_run = "" if result.scale is None else ", at the scale"
    sections = [
        Section("Allowed intervals", _intervals(result)),
        *(replace(section, title=section.title + of_run) for section in findings(allow.run)),
        Section("Assumptions", case_assumptions(allow.run)),
        Section("Inputs", case_inputs(result, "allow", _options(result))),
    ]
    return Page("Allowed tolerances", result.title, _verdict(result), sections)


def _verdict(result: AllowResult) -> Verdict:
    check = " ".join([tolerances.as_given(result), *tolerances.stress_sentences(result)])
    facts = {"Audit": " ".join([tolerances.audit_sentence(result), *audit_sentences(result.run)])}
    return Verdict(
        subject="The largest scale on all intervals at which the members pass is",
        finding=tolerances.scale_text(result),
        meaning=tolerances.headline(result),
        facts=facts | ({"Method": _MEANING} if result.limited_by == "fatigue" else {}),
        check=(VERDICT_TAGS[result.verdict], check),
    )


def _intervals(result: AllowResult) -> list[Block]:
    if result.scale is None:
        return []
    names = [*result.ranges, *(name for name in result.parameters if name not in result.ranges)]
    rows: list[Cells] = [
        {heading.capitalize(): cell for heading, cell in row.items()} for row in tolerances.table_rows(result, names)
    ]
    caption = "How wide each interval may be. An arrowhead marks an end that fatigue does not set, or one off the axis."
    return [
        Picture("allowed", caption),
        Table("allowed", rows, " ".join(tolerances.notes(result))),
        Paragraph(f"{SCALED} is the case with all intervals at the scale. The sections below are those of its run."),
    ]


def _options(result: AllowResult) -> list[str]:
    """Those of its run without the method, and the parameters."""
    chosen = "all" if len(result.ranges) == len(result.parameters) else ",".join(result.ranges) or "none"
    return [*run_options(result.run)[2:], "--parameters", chosen]
