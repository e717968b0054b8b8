"""The studies of a case: `run`, `compare`, `sweep` and `check`."""
