"""How far the stress of any structure in a box can lie from the reference, frequency by frequency.

With z, u, ρ and η as in `outputs` and `drive`, the stress of the other modes is exactly

    Y = Y₀ + ρᵀ u + zᵀ δΓ + ρᵀ D_OO⁻¹ η,

and the near modes add aᵀ S⁻¹ g, where a = c_J + ρ_J − Δ_JO D_OO⁻¹ ρ and g = Γ_J + η_J − Δ_JO D_OO⁻¹ η.
"""

from dataclasses import dataclass

import numpy as np

from lifebounds.arrays import FloatArray, IntArray
from lifebounds.bounds.enclosure.shared.clusters import Cluster
from lifebounds.bounds.enclosure.shared.drive import Drive
from lifebounds.bounds.enclosure.shared.outputs import Outputs


def outer(of_states: FloatArray, of_points: FloatArray) -> FloatArray:
    """(pieces, states, points)."""
    return of_states[..., None] * of_points[:, None]


def error_of_others(drive: Drive, outputs: Outputs) -> FloatArray:
    """On the size of Y less its reference, (pieces, states, points)."""
    bands, centre = drive.bands, drive.bands.centre
    error = drive.response @ outputs.residual.swapaxes(1, 2) + drive.change @ outputs.response.swapaxes(1, 2)
    error += outer(centre.spread.of_damping * bands.pieces.top[:, None] * drive.damped, outputs.damped)
    error += outer(drive.weighted / (1 - bands.gain[:, None]), outputs.weighted)
    modal = np.abs(outputs.elastic + outputs.inertial)[:, centre.low :]
    error += (drive.size[..., centre.low :] * bands.high_error[:, None]) @ modal.T
    for load in (load for loads in drive.loads.values() for load in loads):
        if (held := outputs.held(load.number)) is not None:
            change = load.size @ held[1].T
            change += bands.static_change[:, None, None] * (change + load.size @ np.abs(held[0]).T)
            error[:, load.rows] += bands.static_size[:, None, None] * change
    return error


@dataclass(frozen=True, eq=False)
class Factor:
    """Bounds on the length of a/κ or of g, each (pieces, points or states): in the reference, and of the change."""

    size: FloatArray
    change: FloatArray


def force(cluster: Cluster, drive: Drive, linear: IntArray | None = None) -> Factor:
    """g; without the change that is linear in the response of the modes `linear`."""
    band, columns = cluster.band, cluster.columns.copy()
    if linear is not None:
        columns[:, linear] = cluster.viscous[:, linear]
    change = cluster.length(drive.change[band]) + (drive.response[band] @ columns[..., None])[..., 0]
    return Factor(cluster.length(drive.size[band]), change + _through_others(cluster, drive))


def output(cluster: Cluster, outputs: Outputs, linear: FloatArray | None = None) -> Factor:
    """a/κ; without the part `linear` (pieces, points, near modes) of ρ_J, but for that part's division by κ."""
    band, modes = cluster.band, cluster.modes
    linear = of_mean_stiffness(cluster, outputs) if linear is None else linear
    change = np.linalg.norm(outputs.residual[band][..., modes] - linear, axis=-1)
    length, inertial = cluster.length(outputs.elastic), inertia(cluster, outputs)
    change += (outputs.response[band] @ cluster.viscous[..., None])[..., 0]
    change += _through_others(cluster, outputs) + cluster.second * length
    change += inertial * (cluster.growth * (1 + cluster.detuning) + cluster.detuning)
    # The reference's damping changes while its r does not, which it takes for inertia.
    bands, most = cluster.bands, cluster.shifts[1]
    viscous = bands.centre.spread.damping_radius * bands.static_size[band] * cluster.pieces.top * most
    unmatched = np.outer(viscous, cluster.length(outputs.inertial * bands.centre.damping))
    size = length + inertial * (1 + cluster.detuning) * most + unmatched
    return Factor(size, change / (1 - cluster.stiffening) + unmatched)


def of_mean_stiffness(cluster: Cluster, outputs: Outputs) -> FloatArray:
    """What dividing by κ takes out of the bound on ρ_J, (points, near modes)."""
    modes = cluster.modes
    whole = cluster.bands.centre.stiffness.majorant[np.ix_(modes, modes)]
    return np.abs(outputs.elastic[:, modes]) @ (whole - np.abs(cluster.unequal_stiffness).sum(axis=0))


def inertia(cluster: Cluster, outputs: Outputs) -> FloatArray:
    """The length of the part of c_J that the inertia along the element gives in the middle, (pieces, points)."""
    modes = cluster.modes
    return np.sqrt(cluster.bands.inertia[cluster.band, modes] ** 2 @ outputs.inertial[:, modes].T ** 2)


def _through_others(cluster: Cluster, side: Drive | Outputs) -> FloatArray:
    """On the damping's part of a residual in the near modes, and on Δ_JO D_OO⁻¹ times the others' residual."""
    band, gain = cluster.band, cluster.bands.gain[cluster.band]
    first = (side.residual[band] @ (cluster.columns * cluster.bands.others[band])[..., None])[..., 0]
    first += cluster.damped[:, None] * side.damped[band] + cluster.coupling[:, None] * side.weighted_damping[band]
    return first + (cluster.coupling_damping + cluster.onward / (1 - gain))[:, None] * side.weighted[band]
