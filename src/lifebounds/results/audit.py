"""The part of a run's result that tells what the case leaves out, and whether that matters."""

from typing import Literal, TypeAlias, get_args

from lifebounds.results.base import Frozen

TopicName: TypeAlias = Literal[
    "vortex",
    "galloping",
    "cross-wind",
    "damping",
    "frequency",
    "divisions",
    "truss-bending",
    "shear",
    "warping",
    "stability",
    "estimator",
    "search",
]
Status: TypeAlias = Literal["clear", "open", "accepted"]
TOPIC_NAMES: tuple[TopicName, ...] = get_args(TopicName)


class AuditEntry(Frozen):
    """One topic of the audit. It is open if what it hides would fail a member that otherwise passes."""

    topic: TopicName
    status: Status
    #: Those that it would fail, worst first.
    members: tuple[str, ...]
    message: str
    #: The least life that it would leave those members, where it is a matter of damage.
    life_years: float | None = None
    #: The engineer's reason, from `accept`.
    reason: str | None = None
