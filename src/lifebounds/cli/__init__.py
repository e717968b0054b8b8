"""Parse arguments, call a study, print."""

from lifebounds.cli.app import main

__all__ = ["main"]
