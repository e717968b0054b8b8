"""From validated entries to the structure, its parameters, its loads and its details."""
