"""The unit that a table states for a column: `names` and `notes` gather the claims, and `rule` weighs them."""

from lifebounds.inputs.signals.stated_units.claims import Wanted
from lifebounds.inputs.signals.stated_units.rule import Stated, stated_unit

__all__ = ["Stated", "Wanted", "stated_unit"]
