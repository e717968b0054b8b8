"""Which program a mesh file is for, judged by its contents and not by its name."""

import re
from pathlib import Path
from typing import NamedTuple

from lifebounds import limits
from lifebounds.errors import InputError
from lifebounds.formats.text import read_blocks


class Kind(NamedTuple):
    name: str
    #: The ending under which such a file is read; empty if it is not read at all.
    suffix: str
    #: How one of its lines begins.
    signature: str


#: The first that fits counts: LS-DYNA has `*NODE` too.
_KINDS = (
    Kind("an Ansys deck", "", r"/PREP7|/BATCH|/COM, ?ANSYS|[NE]BLOCK,"),
    Kind("an LS-DYNA deck", "", r"\*KEYWORD|\*ELEMENT_BEAM"),
    Kind("an OpenFAST SubDyn file", "", r"-+ SubDyn"),
    Kind("a Gmsh file", ".msh", r"\$MeshFormat"),
    Kind("a legacy VTK file", ".vtk", r"# vtk DataFile"),
    Kind("a VTK XML file", ".vtu", r"<VTKFile"),
    Kind("an Abaqus deck", ".inp", r"\*(NODE|ELEMENT|HEADING|INCLUDE) *(,|$)"),
    Kind("a Nastran deck", ".bdf", r"BEGIN +BULK|GRID\*?[ \t,]+\d"),
)


def recognise(path: Path) -> Kind | None:
    """The kind that the start of a text file shows, if any."""
    try:
        start = next(read_blocks(path, limits.MESH_BYTES), "")
    except InputError:
        return None
    return next((kind for kind in _KINDS if re.search(rf"(?im)^[ \t]*({kind.signature})", start)), None)
