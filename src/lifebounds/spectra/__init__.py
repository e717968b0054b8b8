"""Spectral moments, bandwidth, standard spectra and simulation."""
