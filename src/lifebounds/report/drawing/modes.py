"""Mode shapes as curves, so that a beam of one element is seen to bend."""

import numpy as np

from lifebounds.arrays import BoolArray, FloatArray
from lifebounds.report.drawing.scene import Scene
from lifebounds.structure.elements import Elements

#: The modes that are drawn.
DRAWN = 6
#: The largest motion, over the model's size.
_AMPLITUDE = 0.07
_BEAM_STATIONS = 7
#: A mode whose translations are under this share of its rotations times the model's size is a pure twist.
_TWIST = 1e-9
#: The share of the nodes' squared motion from which a direction is named.
_NOTABLE = 0.2


def deflected(scene: Scene, elements: Elements, shape: FloatArray) -> FloatArray:
    """Points (elements, stations, 3) of the scene along each element, moved by the mode `shape`, (nodes, 6)."""
    along = np.linspace(0, 1, _BEAM_STATIONS if elements.carries.any() else 2)
    linear = np.column_stack([1 - along, along])
    cubic = np.column_stack([along * (1 - along) ** 2, -(along**2) * (1 - along)])
    motion = linear @ shape[elements.nodes, :3] + cubic @ _end_slopes(elements, shape)
    largest = np.linalg.norm(motion, axis=2).max()
    visible = largest > _TWIST * np.abs(shape[:, 3:]).max() * scene.extent.max()
    return linear @ scene.points[elements.nodes] + (_AMPLITUDE / largest if visible else 0.0) * motion


def main_direction(shape: FloatArray) -> str:
    """Which way the nodes move, since one view of a model in space cannot show it."""
    shares = (shape[:, :3] ** 2).sum(axis=0)
    axes = [axis for axis, share in zip("xyz", shares, strict=True) if share > _NOTABLE * shares.sum()]
    return f"mostly along {' and '.join(axes)}" if axes else "the nodes only turn"


def _end_slopes(elements: Elements, shape: FloatArray) -> FloatArray:
    """How each end turns away from the chord, times the length, as global vectors (elements, 2, 3)."""
    to_local = elements.axes.transpose(0, 2, 1)
    moved, turned = shape[elements.nodes, :3] @ to_local, shape[elements.nodes, 3:] @ to_local
    chord, length = moved[:, 1:] - moved[:, :1], elements.length[:, None]
    slopes = np.zeros_like(moved)
    slopes[..., 1] = _hinged(length * turned[..., 2] - chord[..., 1], elements.carries[..., 2])
    slopes[..., 2] = _hinged(-length * turned[..., 1] - chord[..., 2], elements.carries[..., 1])
    return slopes @ elements.axes


def _hinged(slopes: FloatArray, carries: BoolArray) -> FloatArray:
    """An end without moment does not follow its node: it turns back by half of the other end's slope."""
    held = np.where(carries, slopes, 0.0)
    return np.where(carries, held, -held[:, ::-1] / 2)
