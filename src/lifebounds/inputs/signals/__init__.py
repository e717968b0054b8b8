"""PSDs and records from tables: which column is what, in which unit, and whether its values can be right."""

from lifebounds.inputs.signals.columns import Columns
from lifebounds.inputs.signals.records import Record, read_record
from lifebounds.inputs.signals.spectra import read_psd

__all__ = ["Columns", "Record", "read_psd", "read_record"]
