"""`search`: the extremes that actual structures attain, found with adjoint gradients from several starts."""

from lifebounds.bounds.search.members import search

__all__ = ["search"]
