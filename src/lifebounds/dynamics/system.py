"""A structure, its uncertain parameters and its loads, ready for the analysis of any structure in the intervals."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from lifebounds.arrays import FloatArray, Sparse
from lifebounds.dynamics.excitation import SPEEDS, Excitation, Group, groups
from lifebounds.dynamics.grid import TOLERANCE, Grid, frequency_grid
from lifebounds.dynamics.receptance import COUPLED_REACH
from lifebounds.dynamics.reduction import ModalModel, compact, modal_model
from lifebounds.loads.loading import Loading
from lifebounds.structure.assembly import Structure
from lifebounds.structure.damping import Damping
from lifebounds.structure.parameters import Variation

_KEPT_ENTRIES = 15_000_000


@dataclass(frozen=True, eq=False)
class System:
    """All that the responses of the structures in one box of parameters have in common."""

    model: ModalModel
    variation: Variation
    loading: Loading
    max_hz: float
    groups: tuple[Group, ...]

    @property
    def structure(self) -> Structure:
        return self.model.structure

    @property
    def excitations(self) -> list[Excitation]:
        return [each for group in self.groups for each in group.excitations]

    @property
    def has_tables(self) -> bool:
        """Whether any load under `max_hz` is a table, which can have bands and edges as narrow as a resonance."""
        return any(each.tabulated for each in self.excitations)

    @cached_property
    def solved(self) -> dict[Any, Any]:
        """The responses that were used last, the oldest first."""
        return {}

    @cached_property
    def room(self) -> int:
        """How many responses fit in the memory that is set aside for them."""
        structure, modes = self.structure, len(self.model.modes.mu)
        channels = sum(each.channels for each in self.excitations)
        speeds = sum(1 if group.air is None else 4 * SPEEDS for group in self.groups)
        own = (len(structure.mass.value) + 4 * structure.size) * modes + 2 * structure.size * (channels + 100)
        return int(np.clip(_KEPT_ENTRIES / (own + speeds * modes * (12 * self.frequency_points + 40 * modes)), 2, 300))

    def __getstate__(self) -> dict[str, object]:
        return {name: value for name, value in vars(self).items() if name not in ("solved", "_damped")}

    @cached_property
    def top_omega(self) -> float:
        """The highest loaded frequency."""
        return 2 * np.pi * min(self.max_hz, self.loading.top_hz)

    @property
    def frequency_points(self) -> int:
        return sum(len(rule.weights) for rule in {group.excitations[0].rule for group in self.groups})

    @cached_property
    def patterns(self) -> list[Sparse | FloatArray]:
        """Each source's forces on the unknowns; None for base acceleration."""
        on_unknowns = self.structure.freedoms.T
        sources = self.loading.sources
        return [None if each.patterns is None else compact(on_unknowns @ each.patterns) for each in sources]

    def base_motion(self, number: int) -> FloatArray:
        """How each mass term moves with the base under a source of base acceleration, (mass terms, 1)."""
        return self.structure.rigid @ np.asarray(self.loading.sources[number].base)[:, None]

    @cached_property
    def fixed_ends(self) -> list[Sparse | FloatArray]:
        """Each source's section forces with every node held; None where it acts at nodes alone."""
        return [None if each.fixed_end is None else compact(each.fixed_end) for each in self.loading.sources]

    @cached_property
    def air(self) -> list[Sparse | FloatArray]:
        """Each wind direction's damping matrix on the unknowns, for a unit speed."""
        freedoms = self.structure.freedoms
        return [compact(freedoms.T @ each.matrix @ freedoms) for each in self.loading.air]

    @cached_property
    def coupled_modes(self) -> int:
        """How many modes aerodynamic damping couples; the same in every structure, so that damage is smooth."""
        return int(np.count_nonzero(self.model.modes.omega < COUPLED_REACH * self.model.top_omega))

    @cached_property
    def grid(self) -> Grid:
        """A grid that resolves the resonances of every structure in the intervals."""
        least = self.damping(self.variation.low)
        return self.grid_for(self.model.modes.omega, least, frequency_shift(self.variation))

    def grid_for(
        self, omega: FloatArray, damping: Damping, shift: tuple[float, float] = (1, 1), tolerance: float = TOLERANCE
    ) -> Grid:
        """A grid that resolves resonances within `shift` times the natural frequencies `omega`."""
        return frequency_grid(self.loading, self.max_hz, omega, shift, damping, tolerance)

    def damping(self, x: FloatArray) -> Damping:
        return self.model.damping.scaled(self.variation.level("damping", x))

    @cached_property
    def _damped(self) -> dict[float, "System"]:
        return {}

    def damped(self, factor: float) -> "System":
        """The same with more damping. It is kept, with the structures that it has solved."""
        if factor not in self._damped:
            model = replace(self.model, damping=self.model.damping.scaled(factor))
            self._damped[factor] = build_system(model, self.variation, self.loading, self.max_hz)
        return self._damped[factor]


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


def reduce(variation: Variation, loading: Loading, max_hz: float, modes_hz: float = 0.0) -> ModalModel:
    """A modal model for these loads at any wind speed, and for this box of parameters or any inside it.

    It has the modes up to `modes_hz` too.
    """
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
    top_omega = 2 * np.pi * max(min(max_hz, loading.top_hz), modes_hz)
    slowing, least_damping = frequency_shift(variation)[0], variation.level("damping", variation.low)
    # Aerodynamic damping gives each speed of a climate its own poles, at a cost of the number of modes squared.
    costly = any(len(each.states) > 1 for each in loading.air)
    typical = np.column_stack(forces) if forces else None
    return modal_model(structure, top_omega, slowing, typical, least_damping, costly)


def build_system(
    model: ModalModel, variation: Variation, loading: Loading, max_hz: float, speeds: int = SPEEDS
) -> System:
    """Choose the nodes of the integrals. An overdamped mode has a real pole at about 1/c, under its frequency."""
    mu = model.modes.mu[:1] / frequency_shift(variation)[0] ** 2
    slowest = np.maximum(np.sqrt(mu), model.damping.scaled(variation.level("damping", variation.high)).modal(mu))
    lowest_pole_hz = 1 / (2 * np.pi * max(slowest.max(initial=0.0), 1e-3 / max_hz))
    return System(model, variation, loading, max_hz, groups(loading, max_hz, lowest_pole_hz, speeds))
