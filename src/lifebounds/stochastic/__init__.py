"""Measured records, and the confidence and variance of damage."""
