"""The part of a band's error that is linear in the variables, between its near modes and their strongest neighbours.

    e = Σ_g z_g Σ_k H_k (δc_g,k − Σ_l (A_g − ω² B_g)_kl H_l c_l) Γ_k,

where H is the reference's receptance, and the near modes' terms with one another are left out. Its product with the
reference is summed over frequency before any absolute value is taken, so that what only moves a peak cancels.
"""

from functools import cached_property

import numpy as np

from lifebounds.arrays import FloatArray
from lifebounds.bounds.enclosure.shared.clusters import Cluster
from lifebounds.bounds.enclosure.shared.drive import Drive
from lifebounds.bounds.enclosure.shared.outputs import Outputs
from lifebounds.bounds.enclosure.shared.sums import summed

#: How many other modes take part in e; and how many in all, at least, in the reference that it is multiplied with.
_NEIGHBOURS, _LEADING = 5, 3


class Slopes:
    def __init__(self, cluster: Cluster, drive: Drive) -> None:
        self._cluster, self._drive = cluster, drive
        response = drive.response[cluster.band, :, : cluster.bands.centre.low].sum(axis=(0, 1))
        strongest = np.argsort(-response, kind="stable")
        self.neighbours = strongest[~np.isin(strongest, cluster.modes)][:_NEIGHBOURS]
        self.modes = np.concatenate([cluster.modes, self.neighbours])
        self.leading = self.modes[: max(len(cluster.modes) + 1, _LEADING)]

    @cached_property
    def _products(self) -> FloatArray:
        """Of conj(H_m) Γ_m with H_k Γ_k times 1, −H_l or ω² H_l: (m · k · those factors, sums, states)."""
        cluster, near = self._cluster, self._cluster.receptances
        others = cluster.bands.receptance[cluster.bands.pieces.frequencies(cluster.band), self.neighbours]
        h = np.concatenate([near, np.broadcast_to(others, (len(near), *others.shape))], axis=2)
        pairs = (h[..., : len(self.leading), None] * h[:, :, None].conj()).reshape(*h.shape[:2], -1)
        factors = np.concatenate([np.ones_like(h[..., :1]), -h, cluster.pieces.omega[:, None] ** 2 * h], axis=2)
        total = np.zeros(1)
        for spectra, products in self._drive.products.items():
            nodes, sums = summed(cluster.bands, cluster.band, spectra, pairs, factors)
            loads = products[np.ix_(self.leading, self.modes)][:, :, nodes].reshape(
                pairs.shape[2], 1, sums.shape[1], -1
            )
            total = total + np.ascontiguousarray(sums.transpose(2, 3, 0, 1)) @ loads
        return total.reshape(-1, *total.shape[2:])

    def of(self, outputs: Outputs) -> FloatArray:
        """Twice the leading modes' reference times each variable's e, (variables, sums, states, points)."""
        cluster, centre, count = self._cluster, self._cluster.bands.centre, len(self._cluster.modes)
        stiffness, mass = (each.rows[:, self.modes][..., self.modes] for each in (centre.stiffness, centre.mass))
        stress = outputs.elastic[:, self.modes]
        stiffness[:, :count, :count] = cluster.unequal_stiffness
        change = outputs.slopes[..., self.modes] + stress @ stiffness
        stiffness[:, :count, :count] = mass[:, :count, :count] = 0.0
        parts = np.concatenate([change[..., None], *(each[:, None] * stress[:, None] for each in (stiffness, mass))], 3)
        leading = (outputs.elastic + outputs.inertial)[:, self.leading]
        coefficients = (leading[..., None, None] * parts[:, :, None]).reshape(*parts.shape[:2], len(self._products))
        return 2 * np.tensordot(coefficients, self._products, axes=1).transpose(0, 2, 3, 1)
