"""Nastran grid points, carried from their own coordinate systems into the basic one."""

from dataclasses import dataclass

import numpy as np
from scipy.special import cosdg, sindg

from lifebounds.arrays import FloatArray
from lifebounds.formats.mesh.builder import Point
from lifebounds.formats.mesh.nastran_cards import Card

SYSTEM_CARDS = frozenset(f"CORD{by}{kind}" for by in "12" for kind in "RCS")
_DEEPEST = 50


@dataclass(frozen=True)
class _System:
    kind: str
    origin: FloatArray
    #: The rows are the unit vectors x, y and z.
    axes: FloatArray

    def to_basic(self, point: Point) -> Point:
        a, b, c = point
        if self.kind == "C":
            point = a * cosdg(b), a * sindg(b), c
        elif self.kind == "S":
            point = a * sindg(b) * cosdg(c), a * sindg(b) * sindg(c), a * cosdg(b)
        x, y, z = (self.origin + np.array(point) @ self.axes).tolist()
        return x, y, z


class Grids:
    """Systems are defined by points in other systems, or by grids, in any order; each is solved on demand."""

    def __init__(self, cards: list[Card]) -> None:
        self.grids = {card.integer(0): card for card in cards if card.name == "GRID"}
        self.default_system = next((card.integer(1, 0) for card in cards if card.name == "GRDSET"), 0)
        self.definitions: dict[int, tuple[Card, int]] = {}
        self.solved: dict[int, _System] = {}
        for card in cards:
            if card.name in SYSTEM_CARDS:
                # A CORD1 card may define a second system.
                for start in (0, 4) if card.name[4] == "1" and card.text(4) else (0,):
                    first, _ = self.definitions.setdefault(card.integer(start), (card, start))
                    if (first.name, first.fields) != (card.name, card.fields):
                        message = f"Coordinate system {card.text(start)} is defined twice."
                        raise card.place.error(message, "Renumber one of them.")

    def position(self, grid: Card, depth: int = 0) -> Point:
        return self._to_basic(grid.point(2), grid.integer(1, self.default_system), grid, depth)

    def _to_basic(self, point: Point, system: int, user: Card, depth: int) -> Point:
        if system == 0:
            return point
        if system not in self.definitions:
            fix = "Define it with a CORD1 or CORD2 card, or export in the basic system."
            raise user.place.error(f"Coordinate system {system} is not defined.", fix)
        if depth > _DEEPEST:
            raise user.place.error(f"Coordinate system {system} depends on itself.", "Break the loop.")
        # An overflow shows later, as a coordinate that is not finite.
        with np.errstate(all="ignore"):
            if system not in self.solved:
                self.solved[system] = self._solve(*self.definitions[system], depth + 1)
            return self.solved[system].to_basic(point)

    def _solve(self, card: Card, start: int, depth: int) -> _System:
        """Three points give the origin, the z axis and the x-z plane."""
        if card.name[4] == "2":
            if len(card.fields) <= 8:
                message = f"Coordinate system {card.text(0)} lacks its third point."
                raise card.place.error(message, "Put its continuation line directly under it.")
            points = [self._to_basic(card.point(i), card.integer(1, 0), card, depth) for i in (2, 5, 8)]
        else:
            points = [self.position(self._grid(card, start + i), depth) for i in (1, 2, 3)]
        origin, on_z, in_plane = np.array(points)
        z = on_z - origin
        y = np.cross(z, in_plane - origin)
        if not np.linalg.norm(y) > 1e-9 * np.linalg.norm(z) * np.linalg.norm(in_plane - origin):
            message = f"The three points of coordinate system {card.text(start)} lie on one line."
            raise card.place.error(message, "Correct them, and check the continuation line.")
        axes = np.array([np.cross(y, z), y, z])
        return _System(card.name[5], origin, axes / np.linalg.norm(axes, axis=1, keepdims=True))

    def _grid(self, card: Card, index: int) -> Card:
        if card.integer(index) not in self.grids:
            raise card.place.error(f"Grid {card.text(index)} is not defined.", "Define it, or correct the number.")
        return self.grids[card.integer(index)]
