"""Quasi-steady drag, linearised about the mean wind.

Each function gives tensors T. In a mean wind of speed U along `heading` e, a gust g on a part that moves with
velocity v adds the force ρ U T (g − v) to the mean force ½ ρ U² T e. So one tensor gives both load and damping.
"""

import numpy as np

from lifebounds.arrays import FloatArray


def area_drag(heading: FloatArray) -> FloatArray:
    """T per unit of Cd · A, for drag ½ ρ Cd A |V| V: one along the wind, and a half across it."""
    return (np.eye(3) + np.outer(heading, heading)) / 2


def normal_drag(heading: FloatArray, axes: FloatArray) -> FloatArray:
    """T per unit of Cd · width · length, (members, 3, 3), for drag on the part of the wind normal to each axis."""
    across = np.eye(3) - axes[:, :, None] * axes[:, None, :]
    normal = across @ heading
    sine = _sine(heading, axes)
    return (sine * across + normal[:, :, None] * normal[:, None, :] / np.where(sine > 0, sine, np.inf)) / 2


def projected_drag(heading: FloatArray, axes: FloatArray) -> FloatArray:
    """The same for drag along the wind on the area that the wind sees. It holds for along-wind gusts only."""
    return _sine(heading, axes) * np.outer(heading, heading)


def _sine(heading: FloatArray, axes: FloatArray) -> FloatArray:
    """Of the angle between the wind and each axis, (members, 1, 1); zero for a member along the wind."""
    sine = np.linalg.norm(np.cross(axes, heading), axis=1)
    return np.where(sine > 1e-12, sine, 0.0)[:, None, None]
