"""S-N curves, spectral estimators, rainflow counting and mean stress."""
