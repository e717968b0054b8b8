"""Bounds that no structure within the intervals can exceed. docs/enclosure.md gives the proofs.

There are two. The `shared` bound takes every case in `scope`, and serves all stress points and load states with one set
of boxes. The `series` bound takes fewer kinds of case, one point at a time, and closes small gaps over many parameters.
The `method` runs them until each member meets its `aim`.
"""

from lifebounds.bounds.enclosure.method import enclosure
from lifebounds.bounds.enclosure.scope import refuse_unsupported

__all__ = ["enclosure", "refuse_unsupported"]
