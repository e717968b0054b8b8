"""Elements, assembly, and uncertain parameters as rank-one terms."""
