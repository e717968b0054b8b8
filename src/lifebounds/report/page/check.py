"""The page of `check`."""

from lifebounds.report.page.assumptions import model_facts
from lifebounds.report.page.blocks import Cell, Cells, Page, Picture, Section, Table, Verdict, numeric, ratio
from lifebounds.report.page.provenance import case_inputs
from lifebounds.report.page.viewer import model_viewer
from lifebounds.report.subjects import Check
from lifebounds.report.words import number


def check_page(check: Check) -> Page:
    result = check.result
    lowest = f"{number(result.frequencies_hz[0])} Hz" if result.frequencies_hz else "none"
    verdict = Verdict(
        subject="The model was read without errors. Its lowest natural frequency is",
        finding=lowest,
        meaning="Hold its size, mass, supports and modes against what you expect. No fatigue was analysed.",
        facts=model_facts(result.size, ()) | {"Uncertain parameters": f"{len(result.parameters):,}"},
    )
    modes: list[Cells] = [
        {"Mode": Cell(str(mode), mode), "Frequency, Hz": numeric(hz, 5), "Damping, of critical": ratio(damping)}
        for mode, (hz, damping) in enumerate(zip(result.frequencies_hz, result.damping_ratios, strict=True), 1)
    ]
    ids = check.scene.model.node_ids
    supports: list[Cells] = [{"Node": ids[each.node], "Support": each.description} for each in check.scene.supports]
    shapes = Picture("modes", "The first modes of the nominal model, over its shape at rest. Their size is arbitrary.")
    sections = [
        Section("Structure", [model_viewer(check), Table("supports", supports)]),
        Section("Modes", [shapes, Table("modes", modes)]),
        Section("Inputs", case_inputs(result, "check", ())),
    ]
    return Page("Model check", result.title, verdict, sections)
