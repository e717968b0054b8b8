"""What a topic of the audit is: a function from a `Trial` to a `Lift` or a `Finding`.

A topic whose simplification can be removed from the case gives a `Lift`, and the audit analyses the case again.
Any other topic makes its own calculation, and gives a `Finding`. So does one that does not apply.
"""

from collections.abc import Callable
from dataclasses import dataclass

from lifebounds.arrays import IntArray
from lifebounds.fatigue.estimators import Estimator
from lifebounds.inputs.schema.case import CaseSpec
from lifebounds.structure.damping import Damping


@dataclass(frozen=True, eq=False)
class Plan:
    """A case to analyse. It has the members and the parameters of the audited case, in their order."""

    spec: CaseSpec
    max_hz: float
    #: These two stand in place of the spec's own.
    damping: Damping
    estimator: Estimator


@dataclass(frozen=True, eq=False)
class Lift:
    """The removal of one simplification."""

    apply: Callable[[Plan], Plan]
    #: What is then counted. It follows the word "With".
    what: str
    #: The sentence that names the key which settles it.
    fix: str
    #: A sentence on what even the lifted case leaves out, and whether that calls for a warning.
    caveat: str = ""
    warns: bool = False
    #: The only members that it could fail, if that is known and analyses are expensive.
    members: IntArray | None = None


@dataclass(frozen=True)
class Finding:
    """What a topic comes to. It is open if it names members."""

    message: str
    members: tuple[int, ...] = ()
    #: The damage rate of the first of them.
    damage_rate: float | None = None
    #: The sentence that says how to settle it, if it is open.
    fix: str = ""
    #: Whether the message is a warning although the topic is not open, because something could not be estimated.
    warns: bool = False
