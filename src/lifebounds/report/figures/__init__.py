"""A result's figures, made without pyplot."""

from matplotlib.figure import Figure

from lifebounds.report.figures.catalogue import draw
from lifebounds.report.subjects import subject_of
from lifebounds.results.base import Result


def figures(result: Result) -> dict[str, Figure]:
    """The figures of the result's report, by the names that their files have there."""
    return draw(subject_of(result))
