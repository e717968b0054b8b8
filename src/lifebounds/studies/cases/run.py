"""`run` and `compare`: bounds on the damage and life of a case's members."""

from collections.abc import Iterable
from typing import Any

from lifebounds.bounds.base import Options
from lifebounds.bounds.methods import METHODS
from lifebounds.bounds.rse import takes_estimator
from lifebounds.inputs.case import Case, load_case
from lifebounds.inputs.validation import Source
from lifebounds.progress import Progress, silent
from lifebounds.results.run import RunResult
from lifebounds.studies.cases.analysis import (
    Analysis,
    analyse,
    check_options,
    member_numbers,
    method_names,
    prepare,
)
from lifebounds.studies.cases.counted import with_counts
from lifebounds.studies.cases.displacements import displacements
from lifebounds.studies.cases.summary import summarise
from lifebounds.studies.cases.warnings import GOVERNING
from lifebounds.studies.cases.worst_stress import WorstStress
from lifebounds.studies.parallel import blas_threads, mapper


def run(
    case: Source | Case,
    method: str | Iterable[str] = "search",
    members: str | int | Iterable[str | int] | None = None,
    *,
    top: int | None = None,
    rainflow: bool = False,
    seed: int = 0,
    gap: float = Options.gap,
    budget: float = Options.budget_s,
    vertex_limit: int = Options.vertex_limit,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress = silent,
) -> RunResult:
    """Bound the damage and life of `members` (ids or groups; by default all) by one or more methods.

    `case` is a file, a mapping with a file's keys, or a loaded case. The keywords are the command's options.
    """
    options = Options(top, vertex_limit, gap, budget)
    return _study(case, method, members, options, workers, scheduler, progress, seed if rainflow else None)


def compare(
    case: Source | Case,
    method: str | Iterable[str] | None = None,
    members: str | int | Iterable[str | int] | None = None,
    *,
    top: int | None = None,
    gap: float = Options.gap,
    budget: float = Options.budget_s,
    vertex_limit: int = Options.vertex_limit,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress = silent,
) -> RunResult:
    """Like `run`, with each method's time; by default with every method that can take the case."""
    options = Options(top, vertex_limit, gap, budget)
    return _study(case, method, members, options, workers, scheduler, progress, None, comparing=True)


def _study(
    source: Source | Case,
    method: str | Iterable[str] | None,
    members: str | int | Iterable[str | int] | None,
    options: Options,
    workers: int | None,
    scheduler: str | None,
    progress: Progress,
    rainflow_seed: int | None,
    comparing: bool = False,
) -> RunResult:
    methods = method_names(METHODS.keys() - {"nominal"} if method is None else method)
    check_options(options)
    case = load_case(source)
    chosen = member_numbers(case, members)
    with case.places.located(), blas_threads(1), mapper(workers, scheduler) as spread:
        analysis = analyse(case, prepare(case), methods, chosen, options, spread, progress, optional=method is None)
        result = summarise(analysis, timed=comparing)
        result = result.model_copy(update={**_closer_look(analysis, result), "kind": "compare" if comparing else "run"})
        if rainflow_seed is None:
            return result
        return with_counts(result, analysis, analysis.ranked()[:GOVERNING], rainflow_seed)


def _closer_look(analysis: Analysis, result: RunResult) -> dict[str, Any]:
    """The fields that a single run has beyond those of a sweep's."""
    stresses = [WorstStress(analysis, member) for member in analysis.ranked()[:GOVERNING]]
    members = dict(result.members)
    for name, stress in zip(result.members, stresses, strict=False):
        members[name] = members[name].model_copy(update=stress.member_fields())
    if not analysis.case.loading.sources:
        return {"members": members}
    return {
        "members": members,
        "spectrum": stresses[0].spectrum(_band_wanted(analysis)),
        "displacements": displacements(analysis),
    }


def _band_wanted(analysis: Analysis) -> bool:
    """The rse band of the PSD is drawn where rse ran, and where it costs next to nothing."""
    if "rse" in analysis.outcomes:
        return bool(analysis.case.parameters)
    problem = analysis.problem
    plain = takes_estimator(problem.details.estimator) and problem.variation.single("damping") is None
    return bool(analysis.case.parameters) and plain and not (problem.system.model.reduced or problem.system.loading.air)
