"""Frozen results, and their JSON form."""
