"""Bytes to plain data: text, YAML, units, tables and meshes. Nothing here knows of structures."""
