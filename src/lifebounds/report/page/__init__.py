"""The report as one HTML file, with its figures, styles and scripts inside."""

from lifebounds.report.page.rendering import render

__all__ = ["render"]
