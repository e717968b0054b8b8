"""Bounds on damage over the box of uncertain parameters, one method a module."""
