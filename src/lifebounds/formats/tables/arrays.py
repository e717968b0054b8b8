"""NumPy's .npy and .npz files, never unpickled, and MATLAB's .mat files."""

import pickle
import subprocess
import sys
import warnings
from collections import Counter
from collections.abc import Iterator, Mapping
from pathlib import Path
from tokenize import TokenError
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lifebounds import limits
from lifebounds.errors import bad_input
from lifebounds.formats.tables.channels import Channel, optional_library, reading, table_of
from lifebounds.formats.tables.header import Header
from lifebounds.formats.tables.notes import Note
from lifebounds.formats.tables.table import Table, check_size, lies_sideways

_RESAVE = "Save real numbers with numpy.save: one row per sample, one column per channel."
_LONGEST_TEXT = 100
_LOADMAT = f"""
import math, pickle, sys
from scipy.io import loadmat, whosmat
if sum(math.prod(shape) for _, shape, _ in whosmat(sys.argv[1])) > {limits.TABLE_CELLS}:
    sys.exit("it has over {limits.TABLE_CELLS:,} numbers")
pickle.dump(loadmat(sys.argv[1], simplify_cells=True), sys.stdout.buffer)
"""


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
    values = values if fields else _upright(values)
    return Table(path, Header.of(fields, width=values.shape[1]), values)


def read_npz(path: Path, wanted: str | int | None) -> Table:
    with reading(".npz", path), np.load(path, allow_pickle=False) as arrays:
        return _table_of_variables(dict(arrays), wanted, path)


def read_matlab(path: Path, wanted: str | int | None, hdf5: bool) -> Table:
    """Version 7.3 is `hdf5` inside, and needs the extra; SciPy reads the earlier ones."""
    with reading("MATLAB", path), warnings.catch_warnings(action="ignore"):
        if hdf5:
            variables = optional_library("pymatreader", "MATLAB 7.3", path).read_mat(str(path))
        else:
            variables = _load_apart(path)
        return _table_of_variables({k: v for k, v in variables.items() if not k.startswith("__")}, wanted, path)


def _load_apart(path: Path) -> dict[str, Any]:
    """SciPy's reader, in a process of its own, because some damaged files crash it outright."""
    done = subprocess.run([sys.executable, "-P", "-c", _LOADMAT, path], capture_output=True, check=False)
    if done.returncode:
        raise ValueError(done.stderr.decode(errors="replace").strip().rpartition("\n")[2] or "it is damaged")
    return pickle.loads(done.stdout)


def _table_of_variables(variables: Mapping[str, Any], wanted: str | int | None, path: Path) -> Table:
    """Vectors are columns under their names, a matrix gives numbered ones, and text may state a unit.

    A struct's field goes by its own name, unless that is used twice.
    """
    channels, notes = [], []
    arrays = list(_arrays(variables))
    uses = Counter(place.rpartition(".")[2] for place, _ in arrays)
    for place, array in arrays:
        name = field if uses[field := place.rpartition(".")[2]] == 1 else place
        if array.dtype.kind in "US" and array.size <= _LONGEST_TEXT:
            notes.append(Note(f"{name}: {', '.join(array.astype(str).ravel())}", f"variable '{name}'"))
        elif array.dtype.kind in "fiuM" and array.ndim == 1:
            channels.append(Channel(name, array))
        elif array.dtype.kind in "fiu" and array.ndim == 2 and array.size:
            columns = array if len(array) == 1 or lies_sideways(array) else array.T
            channels += [Channel(f"{name}({i})", column) for i, column in enumerate(columns, 1)]
    if not channels:
        fix = "Save plain vectors or a matrix; MATLAB's tables, timetables and timeseries cannot be read."
        raise bad_input("This file holds no array of real numbers.", fix, path)
    return table_of(channels, wanted, path, notes)


def _arrays(variables: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, NDArray[Any]]]:
    """Every array, with those in a struct named as `struct.field`."""
    for name, value in variables.items():
        if isinstance(value, Mapping):
            yield from _arrays(value, f"{prefix}{name}.")
        elif isinstance(value, str) or (_is_words(value)):
            yield prefix + name, np.asarray(value, dtype=str)
        elif isinstance(value, np.ndarray):
            yield prefix + name, value


def _is_words(value: Any) -> bool:
    """Whether a value is a cell array of text."""
    listed = isinstance(value, list) or (isinstance(value, np.ndarray) and value.dtype == object and value.ndim == 1)
    return listed and all(isinstance(each, str) for each in value)


def _upright(values: NDArray[Any]) -> NDArray[Any]:
    """A matrix with a sample in each row. It is turned if it is one row, or its first row is plainly the axis."""
    axis_first = lies_sideways(values) and np.all(values[0, 1:] > values[0, :-1])
    return values.T if len(values) == 1 or axis_first else values
