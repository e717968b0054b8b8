"""The moments of a stress over a box, band by band.

In each band the root of a moment is a norm of the transfer function, so it lies within the norm of the `errors` from
that of the reference. Where that is too wide, the `slopes` take the errors' linear part exactly.
"""

from dataclasses import dataclass, replace
from functools import cached_property, reduce
from operator import add

import numpy as np

from lifebounds.arrays import FloatArray, IntArray
from lifebounds.bounds.enclosure.shared import errors
from lifebounds.bounds.enclosure.shared.clusters import Cluster
from lifebounds.bounds.enclosure.shared.drive import Drive
from lifebounds.bounds.enclosure.shared.energy import SECOND, Energy, moment_limits
from lifebounds.bounds.enclosure.shared.errors import outer
from lifebounds.bounds.enclosure.shared.outputs import Outputs
from lifebounds.bounds.enclosure.shared.pieces import Spectra
from lifebounds.bounds.enclosure.shared.slopes import Slopes
from lifebounds.bounds.enclosure.shared.sums import Sums, Weights, weights_of_near, weights_without

#: Up to so many low modes, a band keeps its weights for the next points.
_KEPT_MODES = 48
#: A band is worth its slopes if it causes this share of the width of some λ2, and is known within this factor there.
#: A band that may hold nothing is measured against the last share of the whole.
_WORTH_SLOPES, _HOPELESS, _LEAST_SHARE = 0.15, 30.0, 0.1


@dataclass(frozen=True, eq=False)
class Observed:
    """Some points in one box."""

    outputs: Outputs
    sums: dict[Spectra, Sums]
    #: That of the other modes' stress, (pieces, states, points).
    error: FloatArray


class Band:
    """A run of pieces with the same near modes."""

    def __init__(self, drive: Drive, pieces: slice) -> None:
        bands = drive.bands
        self._drive, self._pieces, self._near = drive, pieces, np.flatnonzero(bands.near[pieces.start])
        own = bands.pieces.part(pieces)
        middle = bands.centre.mu[self._near].mean() ** -0.5 if self._near.size else own.omega.mean()
        # The errors are also measured by how far their frequencies lie from the middle one: see `Energy`.
        powers = np.array(bands.centre.setting.problem.orders) - 2
        self._ratios = np.clip(middle, *own.omega[[0, -1]]) ** powers
        apart = own.weights[SECOND] * (own.omega[:, None] ** powers - self._ratios).T ** 2
        own = replace(own, weights=np.vstack([own.weights, apart]))
        self._cluster = Cluster(bands, pieces, own) if self._near.size else None
        self._plain = own.squared(np.ones((1, len(own.omega))))
        self._kept: dict[tuple[Spectra, int], Weights] = {}

    def _sums(self, observed: Observed, without: IntArray | None) -> FloatArray:
        """The moments of the reference `without` some modes; for None, what the near modes add at each shift."""
        bands, parts = self._drive.bands, []
        for spectra, sums in observed.sums.items():
            if (weights := self._kept.get(key := (spectra, -1 if without is None else len(without)))) is None:
                if without is None:
                    assert self._cluster
                    weights = weights_of_near(self._cluster, spectra)
                else:
                    weights = weights_without(bands, self._pieces, spectra, without)
                if bands.centre.low <= _KEPT_MODES:
                    self._kept[key] = weights
            parts.append(sums.of(weights))
        return reduce(add, parts)

    def energy(self, observed: Observed) -> Energy:
        """With every error taken by its size."""
        others, cluster, outputs = self._sums(observed, self._near), self._cluster, observed.outputs
        error = _norm(self._plain, observed.error[self._pieces])
        if cluster is None:
            return Energy(others[None], error, self._ratios)

        force, output = errors.force(cluster, self._drive), errors.output(cluster, outputs)
        changed = outer(force.size + force.change, output.change) + outer(force.change, output.size)
        size, kernels = outer(force.size, output.size), cluster.kernels
        if not cluster.followed:
            # Without a reference for the near modes, all their stress is error. The rest holds r times their inertia.
            inertia = np.outer(cluster.bands.static_size[self._pieces], cluster.length(outputs.inertial))
            error += _norm(kernels.inverse, size + changed) + _norm(self._plain, outer(force.size, inertia))
            return Energy(others[None], error, self._ratios)
        size = np.maximum(size, force.size[..., None] * cluster.length(outputs.elastic + outputs.inertial))
        error += _norm(kernels.inverse, changed) + _norm(kernels.drift, size)
        references = others + self._sums(observed, None).reshape(-1, *others.shape)
        return Energy(references, error, self._ratios, _norm(kernels.chord, size))

    @cached_property
    def _slopes(self) -> Slopes | None:
        return Slopes(self._cluster, self._drive) if self._cluster and self._cluster.followed else None

    def sharpened(self, observed: Observed, plain: Energy, worth: FloatArray) -> Energy:
        """The `plain` energy, with the slopes' e in the reference if that might narrow some λ2 by `worth`."""
        cluster, slopes, outputs, drive = self._cluster, self._slopes, observed.outputs, self._drive
        if cluster is None or slopes is None:
            return plain
        linear, kernels = outputs.linear_residual(self._pieces, slopes.modes), cluster.kernels
        linear_others = drive.response[self._pieces][..., slopes.modes] @ linear.swapaxes(1, 2)
        of_others, linear = observed.error[self._pieces] - linear_others, linear[..., : len(self._near)]

        force, output = errors.force(cluster, drive), errors.output(cluster, outputs)
        force_left = errors.force(cluster, drive, slopes.neighbours).change
        output_left = errors.output(cluster, outputs, linear).change
        inertial = output.size - cluster.length(outputs.elastic)
        left = outer(force.size, output_left + cluster.stiffening * output.change) + outer(force_left, output.size)
        left += outer(force.change, inertial + output.change)
        length = np.maximum(output.size, cluster.length(outputs.elastic + outputs.inertial))
        size = outer(force.size, length + output.change) + outer(force.change, output.size)
        error = _norm(self._plain, of_others) + _norm(kernels.inverse, left) + _norm(kernels.drift, size)
        second = len(self._ratios) + SECOND
        if not (4 * np.sqrt(plain.limits[1, second]) * (plain.error - error)[second] >= worth).any():
            return plain

        # The slopes leave out |e|², and e's product with the modes that do not lead.
        linear_output = np.linalg.norm(linear - errors.of_mean_stiffness(cluster, outputs), axis=-1)
        linear_force = (force.change - force_left)[..., None]
        near = outer(force.size, linear_output) + linear_force * cluster.length(outputs.elastic)
        e = _norm(self._plain, linear_others) + _norm(kernels.inverse, near)
        trailing = np.sqrt(np.maximum(self._sums(observed, slopes.leading), 0.0))
        dip, stray = _norm(kernels.chord, size), (e[: len(trailing)] + 2 * trailing, e)
        shape = -1, *plain.references.shape
        return Energy(plain.references, error, self._ratios, dip, stray, slopes.of(outputs).reshape(shape), plain)


def _norm(kernel: FloatArray, size: FloatArray) -> FloatArray:
    """Of a kernel (shifts, weights, pieces) times a size (pieces, states, points), at the worst shift."""
    squares = kernel.reshape(-1, len(size)) @ (size**2).reshape(len(size), -1)
    return np.sqrt(squares.reshape(*kernel.shape[:2], *size.shape[1:]).max(axis=0))


def energies(bands: list[Band], drive: Drive, outputs: Outputs, sharp: bool) -> list[Energy]:
    """Of the stress but for the factor f of `outputs`."""
    sums = {spectra: Sums(drive, outputs, spectra) for spectra in drive.loads}
    observed = Observed(outputs, sums, errors.error_of_others(drive, outputs))
    found = [band.energy(observed) for band in bands]
    if not (sharp and drive.bands.centre.spread.variables):
        return found
    least, most = moment_limits(found)[:, SECOND]
    worth = _WORTH_SLOPES * (most - least)
    for number, energy in enumerate(found):
        low, high = energy.limits[:, SECOND]
        if ((high - low > worth) & (high < _HOPELESS * np.maximum(low, _LEAST_SHARE * least))).any():
            found[number] = bands[number].sharpened(observed, energy, worth)
    return found
