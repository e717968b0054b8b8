import meshio
import numpy as np
import pytest

from lifebounds.errors import InputError
from lifebounds.formats.mesh import read_mesh

LEGACY = """# vtk DataFile Version 3.0\nTräger\nASCII\nDATASET UNSTRUCTURED_GRID
POINTS 3 float\n0 0 0\n0.1 0 0\n0 2 0\nCELLS 2 6\n2 0 1\n2 1 2\nCELL_TYPES 2\n3\n3
"""
PIECE = """<Piece NumberOfPoints="3" NumberOfCells="2">
<Points><DataArray type="Float64" NumberOfComponents="3">0 0 0 0.1 0 0 0 2 0</DataArray></Points>
<Cells><DataArray type="Int32" Name="connectivity">0 1 1 2</DataArray>
<DataArray type="Int32" Name="offsets">2 4</DataArray>
<DataArray type="UInt8" Name="types">3 3</DataArray></Cells></Piece>"""
XML = f'<VTKFile type="UnstructuredGrid"><UnstructuredGrid>{PIECE}</UnstructuredGrid></VTKFile>'


@pytest.mark.parametrize("name", ["a.vtk", "a.vtu"])
@pytest.mark.parametrize("binary", [False, True])
def test_cells_are_numbered_by_position_and_grouped_by_integer_arrays(tmp_path, name, binary):
    grid = meshio.Mesh(
        np.eye(3),
        [("triangle", [[0, 1, 2]]), ("line", [[0, 1], [2, 1]])],
        cell_data={"part": [[1], [1, 2]], "area": [[0.0], [0.1, 0.2]]},
    )
    meshio.write(tmp_path / name, grid, binary=binary)
    mesh = read_mesh(tmp_path / name)
    assert (mesh.nodes["3"], mesh.members) == ((0, 0, 1), {"2": ("1", "2"), "3": ("3", "2")})
    assert mesh.groups == {"part_1": ("2",), "part_2": ("3",)}
    assert mesh.ignored == ("elements that are not lines: 1 triangle", "data arrays: 1 area")


@pytest.mark.parametrize(("name", "text"), [("a.vtk", LEGACY), ("a.vtu", XML)], ids=["vtk", "vtu"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_text_reads_in_any_encoding(read, name, text, encoding):
    assert read(name, text, encoding).nodes == {"1": (0, 0, 0), "2": (0.1, 0, 0), "3": (0, 2, 0)}


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.vtk", LEGACY.replace("UNSTRUCTURED_GRID", "POLYDATA"), "POLYDATA"),
        ("a.vtk", LEGACY.replace("2 1 2", "2 1 7"), "node 8"),
        ("a.vtk", LEGACY[:90], "cannot be read as VTK"),
        ("a.vtu", XML.replace(">3 3<", ">4 3<"), "cannot be read whole.*type 4"),
        ("a.vtu", XML.replace(PIECE, 2 * PIECE), "several pieces"),
        ("a.stl", "", "which kind of mesh"),
    ],
    ids=lambda value: value[:20],
)
def test_refusals_are_quiet(read, capfd, name, text, cause):
    with pytest.raises(InputError, match=cause):
        read(name, text)
    assert capfd.readouterr() == ("", "")
