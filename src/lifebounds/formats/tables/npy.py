"""NumPy's .npy files, never unpickled."""

import warnings
from pathlib import Path
from tokenize import TokenError

import numpy as np

from lifebounds.errors import bad_input
from lifebounds.formats.tables.names import name_and_unit
from lifebounds.formats.tables.table import Table, check_size

_RESAVE = "Save real numbers with numpy.save: one row per sample, one column per channel."


def read_npy(path: Path) -> Table:
    try:
        # Mapping checks the header's shape against the file's size before any memory is taken.
        with warnings.catch_warnings(action="ignore"):
            stored = np.load(path, mmap_mode="r", allow_pickle=False)
    except (ValueError, TypeError, OverflowError, SyntaxError, TokenError) as error:
        raise bad_input(f"This .npy file cannot be read ({error}).", _RESAVE, path) from None
    fields = stored.dtype.names or ()
    parts = [stored[name] for name in fields] or [stored]
    dimensions = (1,) if fields else (1, 2)
    if not stored.size or any(part.ndim not in dimensions or part.dtype.kind not in "fiu" for part in parts):
        raise bad_input(f"This array has type {stored.dtype} and shape {stored.shape}.", _RESAVE, path)
    check_size(stored.size * len(parts), path)
    values = np.asarray(np.column_stack(parts), dtype=float)
    values[~np.isfinite(values)] = np.nan
    columns = [name_and_unit(name, "") for name in fields] or [("", "")] * values.shape[1]
    names, units = zip(*columns, strict=True)
    return Table(path, names, units, values)
