"""A detail at a beam's end that is stronger than the beam's own, which in truth reaches right up to that end."""

from collections.abc import Iterator

import numpy as np

from lifebounds.errors import Fault
from lifebounds.fatigue.details import END, SPAN, START, Details
from lifebounds.structure.model import Model

#: The life at which details are compared.
_CYCLES = 2e6


def strong_ends(model: Model, details: Details) -> Iterator[Fault]:
    """The beam's own detail is checked only from the next station on, where the stress is often lower."""
    strength = np.array([curve.branches[0].amplitude_at(_CYCLES) for curve in details.curves])
    severity = details.scf * details.factor / strength[details.curve]
    for place, name in ((START, "start"), (END, "end")):
        for member in np.flatnonzero(model.is_beam & (severity[:, place] < severity[:, SPAN]).any(axis=0)).tolist():
            yield Fault(
                f"The {name} of member {model.member_ids[member]} has a stronger detail than the rest of it, so the "
                "weaker one is not checked next to that end.",
                "Remove the entry for that end, or put a node where the weaker detail begins.",
                keys=("fatigue", "details"),
            )
