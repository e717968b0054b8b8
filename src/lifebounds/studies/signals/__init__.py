"""The studies of PSDs and records: `psd`, `record` and `simulate`."""
