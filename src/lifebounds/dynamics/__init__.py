"""Modes, frequency grid, moments of the response, and their gradients."""
