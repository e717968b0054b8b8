"""Vortex shedding and galloping, by EN 1991-1-4 annex E, on a structure's own modes."""
