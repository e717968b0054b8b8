"""Nodes, line elements and sets from other programs' mesh files, under the files' own numbers.

meshio reads VTK. Gmsh, Abaqus and Nastran files are read here, because meshio drops their numbers and
misreads ordinary decks without a word.
"""

from pathlib import Path

from lifebounds import limits
from lifebounds.errors import InputError, bad_input
from lifebounds.formats.mesh.abaqus import read_abaqus
from lifebounds.formats.mesh.builder import Mesh
from lifebounds.formats.mesh.gmsh import read_gmsh
from lifebounds.formats.mesh.nastran import read_nastran
from lifebounds.formats.mesh.recognition import recognise
from lifebounds.formats.mesh.vtk import read_vtk, read_vtu
from lifebounds.formats.text import open_bytes

__all__ = ["Mesh", "read_mesh"]

_READERS = {
    ".msh": read_gmsh,
    ".vtk": read_vtk,
    ".vtu": read_vtu,
    ".inp": read_abaqus,
    **dict.fromkeys((".bdf", ".nas", ".dat", ".fem"), read_nastran),
}


def read_mesh(path: Path) -> Mesh:
    """Reads a Gmsh, VTK, Abaqus or Nastran file, as its name's ending says."""
    reader = _READERS.get(path.suffix.lower())
    try:
        if reader is None:
            fix = f"Give a file that ends in one of {', '.join(_READERS)}."
            raise bad_input("The file's name does not say which kind of mesh it holds.", fix, path)
        with open_bytes(path, limits.MESH_BYTES) as stream:
            if not stream.read(1):
                raise bad_input("This file is empty.", "Export the mesh again.", path)
        return reader(path)
    except InputError:
        # Several programs share the endings .inp and .dat, and the wrong reader gives the wrong cause.
        kind = recognise(path)
        if kind and not kind.suffix:
            fix = "Export its line elements for Nastran (.bdf) or Abaqus (.inp), or list them in the model."
            raise bad_input(f"This is {kind.name}, which is not read.", fix, path) from None
        if kind and _READERS[kind.suffix] is not reader:
            fix = f"Rename it to end in {kind.suffix}."
            raise bad_input(f"This is {kind.name}, but its name does not say so.", fix, path) from None
        raise
