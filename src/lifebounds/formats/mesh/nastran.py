"""Nastran's grids, rods, bars and beams."""

import re
from pathlib import Path

from lifebounds.formats.mesh.builder import Mesh, MeshBuilder
from lifebounds.formats.mesh.nastran_cards import Card, read_cards
from lifebounds.formats.mesh.nastran_grids import SYSTEM_CARDS, Grids

_DEFAULTS = {"CBAR": "BAROR", "CBEAM": "BEAMOR"}
_MEMBERS = ("CROD", "CTUBE", "CONROD", "CBAR", "CBEAM", "CBEAM3")
#: What the unread cards are, by how their names begin.
_KINDS = {
    "masses": ("CONM", "CMASS", "PMASS", "NSM"),
    "rigid elements and ties": ("RBE", "RBAR", "RROD", "RJOINT", "RSPLINE", "RTRPLT", "MPC"),
    "springs and dampers": ("CELAS", "PELAS", "CBUSH", "PBUSH", "CDAMP", "PDAMP", "CVISC", "CGAP"),
    "elements that are not lines": ("CQUAD", "CTRIA", "CSHEAR", "CHEXA", "CPENTA", "CTETRA", "CPYRA"),
    "sections": ("PROD", "PTUBE", "PBAR", "PBEAM", "PSHELL", "PCOMP", "PSOLID"),
    "materials": ("MAT",),
    "supports": ("SPC", "SUPORT"),
    "loads": ("FORCE", "MOMENT", "PLOAD", "GRAV", "LOAD", "DAREA", "DLOAD", "RLOAD", "TLOAD", "TEMP"),
}


def read_nastran(path: Path) -> Mesh:
    """The elements of each property make a group, such as `property_101`."""
    cards = read_cards(path)
    builder, grids = MeshBuilder(path), Grids(cards)
    defaults = {card.name: card for card in cards if card.name in _DEFAULTS.values()}
    for card in cards:
        if card.name == "GRID":
            _add_grid(builder, card, grids)
        elif card.name in _MEMBERS:
            _add_members(builder, card, defaults.get(_DEFAULTS.get(card.name, "")))
        elif card.name == "CBEND":
            raise card.place.error("A CBEND element is curved.", "Replace it with straight CBAR elements.")
        elif re.match(rf"(GRID|{'|'.join(_MEMBERS)})[^A-Z]", card.name):
            fix = "Separate the fields with commas, or give each exactly 8 columns."
            raise card.place.error(f"The fields of this card run into its name, '{card.name:.20}'.", fix)
        elif card.name not in SYSTEM_CARDS:
            kind = next((kind for kind, starts in _KINDS.items() if card.name.startswith(starts)), "other cards")
            builder.ignore(kind, card.name[:8])
    return builder.mesh()


def _add_grid(builder: MeshBuilder, card: Card, grids: Grids) -> None:
    if card.integer(5, 0) and not card.fixed and "." not in "".join(card.fields):
        raise card.place.error("These coordinates seem to have decimal commas.", "Use decimal points.")
    builder.add_node(str(card.integer(0)), grids.position(card), card.place)
    builder.ignore("supports", "on GRID cards", card.text(6) not in ("", "0"))


def _add_members(builder: MeshBuilder, card: Card, defaults: Card | None) -> None:
    if card.name == "CONROD":
        builder.add_member(str(card.integer(0)), [str(card.integer(i)) for i in (1, 2)], card.place)
        builder.ignore("sections", "on CONROD cards")
        return
    # An old CROD or CTUBE card may hold a second element.
    for start in (0, 4) if card.name in ("CROD", "CTUBE") and card.text(4) else (0,):
        element = card.integer(start)
        ends = (2, 3, 4) if card.name == "CBEAM3" and card.text(4) else (2, 3)
        builder.add_member(str(element), [str(card.integer(start + i)) for i in ends], card.place)
        property_id = card.integer(start + 1, defaults.integer(1, element) if defaults else element)
        builder.groups[f"property_{property_id}"].append(str(element))
    if card.name not in ("CROD", "CTUBE"):
        builder.ignore("orientations", card.name)
        offsets = range(8, 17) if card.name == "CBEAM3" else range(10, 16)
        builder.ignore("offsets", card.name, any(card.place.real(card.text(i)) for i in offsets))
    if card.name in _DEFAULTS:
        builder.ignore("pin flags (end releases)", card.name, any(card.integer(i, 0) for i in (8, 9)))
