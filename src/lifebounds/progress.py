"""How long computations tell a caller how far they are."""

from collections.abc import Callable
from typing import TypeAlias

#: Called with a label for the work, the steps done, and the steps in all.
Progress: TypeAlias = Callable[[str, float, float], None]


def silent(label: str, done: float, total: float) -> None:
    """The progress callback of a caller who wants none."""
