"""VTK and VTU unstructured grids, through meshio, which no other reader imports."""

import re
import warnings
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout
from io import StringIO
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from lifebounds import limits
from lifebounds.errors import bad_input
from lifebounds.formats.mesh.builder import Mesh, MeshBuilder
from lifebounds.formats.mesh.source import Place
from lifebounds.formats.mesh.vtk_repairs import repair_legacy, repair_xml
from lifebounds.formats.text import open_bytes, read_text

_RESAVE = "Save it as one unstructured grid of two-node lines (ParaView: Triangulate, then Append Datasets)."
_BINARY = re.compile(rb"\A[^\n]*\n[^\n]*\n\s*BINARY|<AppendedData\s+encoding=.raw", re.IGNORECASE)


def read_vtk(path: Path) -> Mesh:
    """A legacy file, as text or binary."""
    import meshio

    return _mesh(_load(path, repair_legacy, meshio.vtk.read), path)


def read_vtu(path: Path) -> Mesh:
    """An XML file, with its arrays inline or appended."""
    import meshio

    return _mesh(_load(path, repair_xml, meshio.vtu.read), path)


def _mesh(grid: Any, path: Path) -> Mesh:
    """Points and cells are numbered from 1. Each value of an integer array makes a set, such as `part_3`."""
    place, builder = Place(path), MeshBuilder(path)
    # The shortest spelling of a single-precision number is what was meant: 0.1, not 0.10000000149.
    points = grid.points.astype(str).astype(float) if grid.points.itemsize == 4 else grid.points
    for number, point in enumerate(points.tolist(), 1):
        builder.add_node(str(number), [*point, 0, 0][:3], place)
    count = 0
    for block in grid.cells:
        if block.type in ("line", "line3"):
            for number, nodes in enumerate(block.data.tolist(), count + 1):
                builder.add_member(str(number), [str(node + 1) for node in nodes], place)
        elif block.type.startswith(("line", "VTK_LAGRANGE_CURVE", "VTK_BEZIER_CURVE")):
            raise place.error(f"Cell {count + 1} is a curve of high order.", _RESAVE)
        else:
            builder.ignore("elements that are not lines", block.type, len(block.data))
        count += len(block.data)
    for name, blocks in grid.cell_data.items():
        _add_sets(builder, builder.groups, name, np.concatenate(blocks), count)
    for name, values in grid.point_data.items():
        _add_sets(builder, builder.node_sets, name, values, len(points))
    return builder.mesh()


def _add_sets(builder: MeshBuilder, sets: dict[str, list[str]], name: str, values: Any, count: int) -> None:
    if values.dtype.kind in "iu" and values.size == count:
        for number, value in enumerate(values.ravel().tolist(), 1):
            sets[f"{name}_{value}"].append(str(number))
    else:
        builder.ignore("data arrays", name)


def _load(path: Path, repair: Callable[[bytes], bytes], reader: Callable[[str], Any]) -> Any:
    """`reader` is that of one format, which raises its errors; `meshio.read` would print them and exit."""
    contents, remarks = _normalised(path), StringIO()
    with TemporaryDirectory() as folder, redirect_stdout(remarks), redirect_stderr(remarks):
        copy = Path(folder, "mesh")
        try:
            copy.write_bytes(repair(contents))
            with warnings.catch_warnings(action="ignore"):
                grid = reader(str(copy))
        except Exception as error:  # A damaged file fails wherever meshio happens to trip.
            cause = str(error) or "its structure is not as expected"
            fix = "Check that it is whole, and save it again as a .vtu file with only the arrays that make groups."
            raise bad_input(f"This file cannot be read as VTK ({cause:.200}).", fix, path) from None
    # meshio only warns when it skips cells, such as polylines, which would lose members and shift numbers.
    if remark := " ".join(re.sub(r"\x1b\[[\d;]*m", "", remarks.getvalue()).split()):
        raise bad_input(f"This file cannot be read whole ({remark:.200}).", _RESAVE, path)
    return grid


def _normalised(path: Path) -> bytes:
    """The file's bytes, in UTF-8 if it is text, once it is known to be a kind that meshio reads right."""
    with open_bytes(path, limits.MESH_BYTES) as stream:
        contents = stream.read()
    if not _BINARY.search(contents):
        contents = re.sub(r"\A<\?xml[^>]*>", "", read_text(path, limits.MESH_BYTES).lstrip()).encode()
    for dataset in re.findall(rb"(?im)^[ \t]*DATASET +(\w+)", contents):
        if dataset.upper() != b"UNSTRUCTURED_GRID":
            raise bad_input(f"This file holds {dataset.decode()}, not an unstructured grid.", _RESAVE, path)
    # meshio keeps the cells of the last piece only.
    if len(re.findall(rb"<Piece\s", contents)) > 1:
        raise bad_input("This grid is in several pieces.", _RESAVE, path)
    return contents
