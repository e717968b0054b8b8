"""Bounds on the fatigue life of trusses and frames whose properties are known only within limits."""
