"""Bounds on the fatigue life of trusses and frames whose properties are known only within limits.

The names in `__all__` are the public interface. Each is imported on first use, which keeps start-up quick.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from lifebounds.errors import InputError
from lifebounds.version import __version__

if TYPE_CHECKING:
    from lifebounds.inputs.case import Case, load_case
    from lifebounds.results.run import CheckResult, RunResult, SweepResult
    from lifebounds.studies.check import check
    from lifebounds.studies.run import compare, run
    from lifebounds.studies.sweep import sweep

_HOMES = {
    "inputs.case": ("Case", "load_case"),
    "results.run": ("CheckResult", "RunResult", "SweepResult"),
    "studies.check": ("check",),
    "studies.run": ("compare", "run"),
    "studies.sweep": ("sweep",),
}

__all__ = [
    "Case",
    "CheckResult",
    "InputError",
    "RunResult",
    "SweepResult",
    "__version__",
    "check",
    "compare",
    "load_case",
    "run",
    "sweep",
]


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module '{__name__}' has no attribute '{name}'")


def __dir__() -> list[str]:
    return __all__
