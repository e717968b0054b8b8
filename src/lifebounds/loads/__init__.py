"""Cross-spectra of wind, nodal forces and base acceleration."""
