"""The search of a whole model: survey, screen, search the members that can govern, and cross-check."""

import numpy as np

from lifebounds.arrays import FloatArray, IntArray
from lifebounds.bounds.base import Bound, Job, Outcome, member_spans
from lifebounds.bounds.extremes import Extremes, damages
from lifebounds.bounds.search.effort import survey
from lifebounds.bounds.search.member import search_member
from lifebounds.bounds.search.screening import reach, sketch
from lifebounds.dynamics.selection import Selection

#: Members up to which all are searched; of more, `GOVERNING` are.
SEARCH_ALL = 50
GOVERNING = 10
#: A screened member is searched after all if this many times its estimate would fail the design check.
_CHECK_MARGIN = 1.5
_SCREENED_POINTS = 2
_POINTS_PER_TASK = 128
_STRUCTURES_PER_TASK = 8


def search(job: Job) -> Outcome:
    return _Search(job).run()


class _Search:
    def __init__(self, job: Job) -> None:
        self.job, self.problem = job, job.problem.quickest()
        self.extremes = Extremes(job.selection.points)
        self.extremes.add(self.problem.centre, job.nominal)
        self.shares: dict[int, FloatArray] = {}
        self.analyses = 1

    def run(self) -> Outcome:
        job, variation = self.job, self.problem.variation
        if not np.any(variation.high > variation.low):
            shares = np.zeros_like(variation.low)
            return Outcome({member: self.extremes.bound(span, shares) for member, span in job.spans.items()}, (), 1)

        structures = survey(self.problem)
        surveyed = np.vstack([job.nominal, self.analyse("survey", structures, job.selection, job.spans)])
        structures = np.vstack([self.problem.centre, structures])
        top = job.options.top or (GOVERNING if len(job.spans) > SEARCH_ALL else SEARCH_ALL)
        estimates = self.screen() if len(job.spans) > top else {}
        waiting = sorted(estimates, key=lambda member: -estimates[member].high)[:top] or list(job.spans)
        while waiting:
            self.search(waiting, structures, surveyed)
            waiting = self.promoted(estimates)[:top]
        self.cross_check()
        searched = {member: self.extremes.bound(job.spans[member], shares) for member, shares in self.shares.items()}
        return Outcome(estimates | searched, analyses=self.analyses)

    def analyse(self, label: str, structures: FloatArray, selection: Selection, spans: dict[int, slice]) -> FloatArray:
        """The damage (structures, points) of the members that lie at `spans` of `selection`, noted as it comes."""
        batches = np.array_split(structures, -(-len(structures) // _STRUCTURES_PER_TASK))
        found = np.vstack(list(self.job.map(label, damages, (self.problem, selection), batches)))
        self.analyses += len(structures)
        for member, span in spans.items():
            for row in {*found[:, span].argmin(axis=0), *found[:, span].argmax(axis=0)}:
                self.extremes.add(structures[row], found[row, span], self.job.spans[member])
        return found

    def screen(self) -> dict[int, Bound]:
        """First-order bounds of every member, widened to what the survey saw."""
        job, seen = self.job, self.extremes
        layout, points = self.problem.system.structure.points, job.selection.points
        leading: IntArray = np.concatenate(
            [
                span.start + layout.leading(points[span], seen.high[span], _SCREENED_POINTS)
                for span in job.spans.values()
            ]
        )
        batches = np.array_split(points[leading], -(-len(leading) // _POINTS_PER_TASK))
        estimate = job.nominal[leading] * np.hstack(list(job.map("screening", reach, sketch(self.problem), batches)))
        high = seen.high.copy()
        high[leading] = np.maximum(high[leading], estimate[1])
        low = np.minimum(seen.low[leading], estimate[0])
        own = member_spans(job.selection.members[leading])
        return {
            member: Bound(
                float(low[own[member]].max()),
                float(high[span].max()),
                "screened",
                int(points[span][high[span].argmax()]),
            )
            for member, span in job.spans.items()
        }

    def search(self, members: list[int], structures: FloatArray, surveyed: FloatArray) -> None:
        job = self.job
        items = [(member, surveyed[:, job.spans[member]]) for member in members]
        results = job.map("search", search_member, (self.problem, structures), items)
        for member, found in zip(members, results, strict=True):
            for x, damage in found.structures:
                self.extremes.add(x, damage, job.spans[member])
            self.shares[member] = found.shares
            self.analyses += found.analyses

    def promoted(self, estimates: dict[int, Bound]) -> list[int]:
        """The screened members that might yet govern, or fail where the estimate passes.

        Their estimates are raised by the most that the estimate of any searched member fell short.
        """
        if not estimates:
            return []
        attained = {member: self.extremes.high[self.job.spans[member]].max() for member in self.shares}
        short = max(
            [
                1.0,
                *(high / estimates[member].high for member, high in attained.items() if estimates[member].high),
            ]
        )
        worst, allowed = max(attained.values()), self.problem.details.allowed_rate
        left = sorted(estimates.keys() - attained.keys(), key=lambda member: (-estimates[member].high, member))
        return [
            member
            for member in left
            if short * estimates[member].high > worst * (1 + 1e-3)
            or estimates[member].high <= allowed < _CHECK_MARGIN * short * estimates[member].high
        ]

    def cross_check(self) -> None:
        """Analyse every searched member in every other's extreme structures."""
        if len(self.shares) < 2:
            return
        bounds = [self.extremes.bound(self.job.spans[member]) for member in self.shares]
        structures = np.unique([x for bound in bounds for x in (bound.worst_case, bound.best_case)], axis=0)
        selection = self.problem.members(np.array(list(self.shares)))
        self.analyse("cross-check", structures, selection, member_spans(selection.members))
