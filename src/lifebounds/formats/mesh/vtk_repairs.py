"""Valid VTK files that meshio 5.3.5 misreads or refuses, rewritten as equal files that it reads right."""

import re
from base64 import b64encode
from itertools import pairwise
from xml.etree import ElementTree

_RAW_SECTION = re.compile(rb"<AppendedData\s+encoding=.raw.\s*>\s*_")
#: The line above an array of a legacy file, up to its type; and that type.
_ARRAY_HEADER = re.compile(
    rb"(?m)^((?:SCALARS|VECTORS|TENSORS) [!-~]+ |[!-~]+ \d+ \d+ )([A-Za-z_]+\d{0,2})(?=(?: \d)? *\r?$)"
)
#: Each integer type under the name that meshio knows it by before version 5 of the format, and in version 5.
_INTEGERS = {
    b"char": b"vtktypeint8",
    b"short": b"vtktypeint16",
    b"int": b"vtktypeint32",
    b"long": b"vtktypeint64",
    b"unsigned_char": b"vtktypeuint8",
    b"unsigned_short": b"vtktypeuint16",
    b"unsigned_int": b"vtktypeuint32",
    b"unsigned_long": b"vtktypeuint64",
}
_SYNONYMS = {b"signed_char": b"char", b"vtkidtype": b"int"} | {new: old for old, new in _INTEGERS.items()}


def repair_legacy(contents: bytes) -> bytes:
    """A `.vtk` file with the type names that meshio knows, and the last line end that Gmsh leaves out.

    In version 5 meshio takes `int` for eight bytes, where the format has four.
    """
    version_5 = b"Version 5" in contents[:40]

    def rename(header: re.Match[bytes]) -> bytes:
        name = _SYNONYMS.get(header[2].lower(), header[2].lower())
        return header[1] + (_INTEGERS.get(name, name) if version_5 else name)

    return _ARRAY_HEADER.sub(rename, contents) + b"\n"


def repair_xml(contents: bytes) -> bytes:
    """A `.vtu` file with each raw appended array moved into its own element, in base64.

    meshio renumbers the offsets while it still looks arrays up by them, and so can swap two arrays.
    """
    section = _RAW_SECTION.search(contents)
    if section is None:
        return contents
    root = ElementTree.fromstring(contents[: section.start()] + b"</VTKFile>")
    data = contents[section.end() : contents.rindex(b"</AppendedData>")]
    word = 8 if root.get("header_type") == "UInt64" else 4
    arrays = root.findall(".//DataArray[@format='appended']")
    ends = dict(pairwise([*sorted({int(array.attrib["offset"]) for array in arrays}), len(data)]))
    for array in arrays:
        start = int(array.attrib.pop("offset"))
        block = data[start : ends[start]]
        # The first word counts the bytes; or the compressed blocks, whose sizes follow two more words.
        count = int.from_bytes(block[:word], "big" if root.get("byte_order") == "BigEndian" else "little")
        header, size = (word * (3 + count), 0) if root.get("compressor") else (word, count)
        if len(block) < header + size:
            raise ValueError(f"the array '{array.get('Name')}' is cut short")
        array.set("format", "binary")
        array.text = (b64encode(block[:header]) + b64encode(block[header:])).decode()
    return ElementTree.tostring(root)
