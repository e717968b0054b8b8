"""The parts of an Abaqus model, placed as instances."""

from dataclasses import dataclass, field

import numpy as np
from scipy.special import cosdg, sindg

from lifebounds import limits
from lifebounds.arrays import FloatArray
from lifebounds.formats.mesh.abaqus_keywords import Keyword
from lifebounds.formats.mesh.builder import MeshBuilder


@dataclass(frozen=True)
class Instance:
    """Keywords that share one numbering. The top level of the file is an instance with no name."""

    name: str
    keywords: list[Keyword]
    rotation: FloatArray = field(default_factory=lambda: np.eye(3))
    shift: FloatArray = field(default_factory=lambda: np.zeros(3))


def find_instances(keywords: list[Keyword], builder: MeshBuilder) -> list[Instance]:
    """The top level comes last, because its sets may name those of the others."""
    top = current = Instance("", [])
    parts: dict[str, Instance] = {}
    instances: dict[str, Instance] = {}
    used = set()
    lines = 0
    for keyword in keywords:
        if keyword.name == "PART":
            current = _register(parts, Instance(keyword.option("NAME"), []), keyword)
        elif keyword.name == "INSTANCE":
            part = parts.get(keyword.option("PART").upper())
            if part is None:
                raise keyword.place.error(f"Part '{keyword.option('PART')}' is not defined.", "Define it above.")
            lines += sum(1 + len(inner.lines) for inner in part.keywords)
            if lines > limits.MESH_RECORDS:
                raise keyword.place.error(f"The instances have over {limits.MESH_RECORDS:,} lines.", "Use fewer.")
            used.add(part.name)
            placed = Instance(keyword.option("NAME"), list(part.keywords), *_placement(keyword))
            current = _register(instances, placed, keyword)
        elif keyword.name in ("ENDPART", "ENDINSTANCE"):
            current = top
        else:
            current.keywords.append(keyword)
    if not instances:
        return [*parts.values(), top]
    builder.ignore("parts without an instance", count=len(parts) - len(used))
    return [*instances.values(), top]


def _register(known: dict[str, Instance], instance: Instance, keyword: Keyword) -> Instance:
    if known.setdefault(instance.name.upper(), instance) is not instance:
        raise keyword.place.error(f"The name '{instance.name}' is used twice.", "Rename one of them.")
    return instance


def _placement(keyword: Keyword) -> tuple[FloatArray, FloatArray]:
    """A translation, and after it a rotation about the line through two points, as one affine map."""
    rotation, shift = np.eye(3), np.zeros(3)
    for number, (place, cells) in enumerate(keyword.rows()):
        values = np.array([place.real(cell) for cell in cells])
        if number == 0 and len(values) <= 3:
            shift[: len(values)] = values
        elif number <= 1 and len(values) == 7 and (values[:3] != values[3:6]).any():
            start, axis, angle = values[:3], values[3:6] - values[:3], values[6]
            cross = np.cross(np.eye(3), axis / np.linalg.norm(axis))
            # Rodrigues' formula, in degrees so that a quarter turn is exact.
            rotation = np.eye(3) + sindg(angle) * cross + (1 - cosdg(angle)) * cross @ cross
            shift = start + rotation @ (shift - start)
        else:
            fix = "Give a translation, then two different points on an axis and an angle."
            raise place.error("This line does not place an instance.", fix)
    return rotation, shift
