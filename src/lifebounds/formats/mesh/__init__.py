"""Nodes, line elements and sets from other programs' mesh files, under the files' own numbers.

meshio reads VTK. Gmsh, Abaqus and Nastran files are read here, because meshio drops their numbers and
misreads ordinary decks without a word.
"""

from pathlib import Path

from lifebounds.errors import bad_input
from lifebounds.formats.mesh.abaqus import read_abaqus
from lifebounds.formats.mesh.builder import Mesh
from lifebounds.formats.mesh.gmsh import read_gmsh
from lifebounds.formats.mesh.nastran import read_nastran
from lifebounds.formats.mesh.vtk import read_vtk

__all__ = ["Mesh", "read_mesh"]

_READERS = {
    ".msh": read_gmsh,
    ".vtk": read_vtk,
    ".vtu": read_vtk,
    ".inp": read_abaqus,
    **dict.fromkeys((".bdf", ".nas", ".dat", ".fem"), read_nastran),
}


def read_mesh(path: Path) -> Mesh:
    """Reads a Gmsh, VTK, Abaqus or Nastran file, as its name's ending says."""
    reader = _READERS.get(path.suffix.lower())
    if reader is None:
        mend = f"Give a file that ends in one of {', '.join(_READERS)}."
        raise bad_input("The file's name does not say which kind of mesh it holds.", mend, path)
    return reader(path)
