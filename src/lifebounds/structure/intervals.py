"""An uncertain parameter: what it acts on, its limits, and its value in an engineer's units."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

Kind: TypeAlias = Literal[
    "A", "E", "I", "thickness", "mass", "line_mass", "spring", "damping", "load", "scf", "strength"
]

#: How each kind of parameter is written: its word, its unit, and that unit in SI.
_WRITTEN: dict[Kind, tuple[str, str, float]] = {
    "A": ("A", "mm²", 1e-6),
    "E": ("E", "GPa", 1e9),
    "I": ("I", "cm⁴", 1e-8),
    "thickness": ("wall", "mm", 1e-3),
    "mass": ("mass", "kg", 1.0),
    "line_mass": ("line mass", "kg/m", 1.0),
    "spring": ("spring", "kN/m", 1e3),
    "damping": ("damping", "%", 0.01),
    "scf": ("SCF", "", 1.0),
}


@dataclass(frozen=True)
class Parameter:
    """One quantity known only within limits, as relative changes with low <= 0 <= high."""

    name: str
    kind: Kind
    #: The members that it acts on; for `mass` and `spring` the nodes; for `damping` and `load` none.
    targets: tuple[int, ...]
    low: float
    high: float
    #: In SI units; None unless all its targets have one value.
    nominal: float | None = None
    #: At a node, the directions that it acts in.
    directions: tuple[int, ...] = (0, 1, 2, 3, 4, 5)
    #: Whether `nominal` is a logarithmic decrement.
    decrement: bool = False

    @property
    def adds_mass(self) -> bool:
        """Whether it changes only the mass, so that raising it lowers every natural frequency."""
        return self.kind in ("mass", "line_mass")

    def value(self, change: float) -> float | None:
        """In SI units, at a relative change; None without one nominal value."""
        return None if self.nominal is None else self.nominal * (1 + change)

    @property
    def written(self) -> tuple[str, float | None, str]:
        """Its word, and its nominal value in an engineer's unit, such as ("wall", 8.0, "mm")."""
        if self.kind not in _WRITTEN:
            return self.kind, None, ""
        word, unit, size = ("decrement", "", 1.0) if self.decrement else _WRITTEN[self.kind]
        if self.kind == "spring" and self.directions[0] > 2:
            unit = "kN·m/rad"
        return (word, None, "") if self.nominal is None else (word, float(f"{self.nominal / size:.12g}"), unit)

    def quantity(self, change: float) -> str:
        """Its value at a relative change, such as "7.2 mm"."""
        return write_value(*self.written[1:], change)

    def describe(self, change: float) -> str:
        """Such as "wall 7.2 mm" or "load +10 %"."""
        return f"{self.written[0]} {self.quantity(change)}"


def write_value(nominal: float | None, unit: str, change: float) -> str:
    """A changed value to three figures; without a nominal value, the change in per cent."""
    if nominal is None:
        return f"{100 * change + 0.0:+.3g} %"
    return f"{float(f'{nominal * (1 + change):.3g}'):,.12g} {unit}".rstrip()
