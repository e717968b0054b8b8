"""Bounds that no structure within the intervals can exceed. docs/enclosure.md gives the proof.

From the inside out: `loop` writes a box of structures as feedback round its centre; `background` and `resonance` turn
that into a model of the `moments`; `damage` carries it through the `estimator` and the `curve`; `tree` trims and splits
the boxes; and `schedule` shares the time among the members.
"""

from lifebounds.bounds.enclosure.method import enclosure
from lifebounds.bounds.enclosure.scope import refuse_unsupported

__all__ = ["enclosure", "refuse_unsupported"]
