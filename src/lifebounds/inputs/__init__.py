"""The only reader of users' files: YAML, tables and meshes become validated objects."""
