"""The keys of model and case files: what each may hold, and how a wrong one is reported."""
