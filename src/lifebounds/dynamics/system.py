"""A structure, its uncertain parameters and its loads on one frequency grid."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from lifebounds.arrays import FloatArray, Sparse
from lifebounds.dynamics.grid import TOLERANCE, Grid, frequency_grid
from lifebounds.dynamics.reduction import ModalModel, compact, modal_model
from lifebounds.loads.cross_spectra import CrossSpectrum
from lifebounds.loads.loading import Loading
from lifebounds.structure.assembly import Structure
from lifebounds.structure.damping import Rayleigh
from lifebounds.structure.parameters import Variation

_WORKING_ENTRIES = 2_000_000


@dataclass(frozen=True, eq=False)
class System:
    """All that the responses of the structures in one box of parameters have in common."""

    model: ModalModel
    variation: Variation
    loading: Loading
    max_hz: float
    grid: Grid

    @property
    def structure(self) -> Structure:
        return self.model.structure

    @cached_property
    def spectra(self) -> list[CrossSpectrum]:
        """Each source's cross-spectra on the grid."""
        return [each.spectra.sample(self.grid.frequency_hz, len(each.states)) for each in self.loading.sources]

    @cached_property
    def patterns(self) -> list[Sparse | FloatArray]:
        """Each source's forces on the unknowns; None for base acceleration."""
        on_unknowns = self.structure.freedoms.T
        sources = self.loading.sources
        return [None if each.patterns is None else compact(on_unknowns @ each.patterns) for each in sources]

    @cached_property
    def outputs_at_a_time(self) -> int:
        """How many outputs' spectra fit in working memory together."""
        per_frequency = sum(each.depth * each.matrices.shape[-1] for each in self.spectra) + len(self.loading.states)
        return max(int(_WORKING_ENTRIES / (per_frequency * len(self.grid.weights))), 1)

    def __getstate__(self) -> dict[str, object]:
        """The spectra are quicker to make again than to send to another process."""
        return {name: value for name, value in vars(self).items() if name != "spectra"}

    def damping(self, x: FloatArray) -> Rayleigh:
        scale, nominal = self.variation.level("damping", x), self.model.damping
        return Rayleigh(scale * nominal.a0, scale * nominal.a1)

    def damped(self, factor: float) -> "System":
        """The same with more damping, which its grid serves too."""
        nominal = self.model.damping
        return replace(self, model=replace(self.model, damping=Rayleigh(factor * nominal.a0, factor * nominal.a1)))

    def on(self, grid: Grid) -> "System":
        return replace(self, grid=grid)

    def around(self, omega: FloatArray, damping: Rayleigh, tolerance: float = TOLERANCE) -> "System":
        """The same on a grid that serves only the structure of these natural frequencies and this damping."""
        return self.on(frequency_grid(self.loading, self.max_hz, omega, (1, 1), damping, tolerance))


def frequency_shift(variation: Variation) -> tuple[float, float]:
    """The least and the most that any natural frequency can be multiplied by, from Rayleigh's quotient."""
    nominal = variation.structure.nominal
    low, high = variation.coefficients(variation.low), variation.coefficients(variation.high)
    softest, stiffest = (low.stiffness / nominal.stiffness).min(), (high.stiffness / nominal.stiffness).max()
    lightest, heaviest = (
        (low.mass / nominal.mass).min(initial=1.0),
        (high.mass / nominal.mass).max(initial=1.0),
    )
    return float(np.sqrt(softest / heaviest)), float(np.sqrt(stiffest / lightest))


def reduce(variation: Variation, loading: Loading, max_hz: float) -> ModalModel:
    """A modal model for these loads at any wind speed, and for this box of parameters or any inside it."""
    structure = variation.structure
    random = np.random.default_rng(0)
    forces = []
    for source in loading.sources:
        if source.base is not None:
            forces.append(structure.mass.vectors.T @ (structure.mass.value * (structure.rigid @ source.base)))
        else:
            # Channels that move together, and channels that are independent.
            mixes = np.ones(source.patterns.shape[1]), random.standard_normal(source.patterns.shape[1])
            forces += [structure.freedoms.T @ (source.patterns @ mix) for mix in mixes]
    top_omega = 2 * np.pi * min(max_hz, loading.top_hz)
    return modal_model(structure, top_omega, frequency_shift(variation)[0], np.column_stack(forces))


def build_system(model: ModalModel, variation: Variation, loading: Loading, max_hz: float) -> System:
    """Choose the frequency grid."""
    least = variation.level("damping", variation.low)
    damping = Rayleigh(least * model.damping.a0, least * model.damping.a1)
    grid = frequency_grid(loading, max_hz, model.modes.omega, frequency_shift(variation), damping, TOLERANCE)
    return System(model, variation, loading, max_hz, grid)
