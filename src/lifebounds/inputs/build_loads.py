"""From the validated loads of a case to states and sources."""

from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np
from scipy import sparse

from lifebounds import limits
from lifebounds.arrays import FloatArray, IntArray
from lifebounds.errors import Fault, bad_entry
from lifebounds.inputs.ids import member_index, node_index
from lifebounds.inputs.schema.case import CaseSpec
from lifebounds.inputs.schema.load import ForceSpec, LoadSpec
from lifebounds.inputs.schema.wind import SectorSpec, WindSpec
from lifebounds.loads.climate import Weibull, speed_bins
from lifebounds.loads.loading import GRAVITY, Loading, Source, State
from lifebounds.loads.tables import TableSpectra
from lifebounds.loads.wind import buffeting
from lifebounds.structure.assembly import Structure
from lifebounds.structure.model import DIRECTIONS

#: Independent forces that share a source, whose cross-spectra are a full matrix.
_FORCES_TOGETHER = 16


def build_loading(spec: CaseSpec, structure: Structure, slopes: list[float]) -> tuple[Loading, list[Fault]]:
    """The loading, and warnings. The S-N `slopes` decide which wind speeds matter."""
    builder = _Builder(spec, structure, slopes)
    for name, (share, load) in spec.loads.items():
        builder.add(name, share, load)
    return builder.finish(), builder.warnings


@dataclass
class _Steady:
    """A pattern of steady forces, and its level in some states."""

    forces: FloatArray
    states: IntArray
    static: float = 0.0
    wind: FloatArray | float = 0.0


@dataclass
class _Builder:
    spec: CaseSpec
    structure: Structure
    slopes: list[float]
    states: list[State] = field(default_factory=list)
    sources: list[Source] = field(default_factory=list)
    steady: list[_Steady] = field(default_factory=list)
    gravity: list[float] = field(default_factory=list)
    warnings: list[Fault] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.nodes, self.members = node_index(self.spec.model), member_index(self.spec.model)
        self.node_count = len(self.structure.elements.coordinates)

    def add(self, name: str, share: float, load: LoadSpec) -> None:
        keys = ("load_cases", name) if name else ("load",)
        first = len(self.states)
        if load.wind:
            self._add_wind(load.wind, load.level, State(share, name), (*keys, "wind"))
        else:
            self.states.append(State(share, name))
        states = np.arange(first, len(self.states))
        self.gravity += [GRAVITY * load.self_weight] * len(states)

        forces = [self._pattern(force, (*keys, "forces", i)) for i, force in enumerate(load.forces)]
        step = len(forces) if load.correlation else _FORCES_TOGETHER
        for start in range(0, len(forces), step):
            tables = tuple(force.table(load.level) for force in load.forces[start : start + step])
            correlation = load.correlation_matrix() if load.correlation else np.eye(len(tables))
            patterns = sparse.hstack(forces[start : start + step], format="csr")
            self.sources.append(Source(states, TableSpectra(tables, correlation), patterns))
        for base in load.base:
            if not self.structure.mass.value.size:
                raise bad_entry((*keys, "base"), "Base motion loads only mass.", "Give a density or `masses`.")
            spectra = TableSpectra((base.table(load.level),), np.eye(1))
            self.sources.append(Source(states, spectra, None, np.eye(3)[DIRECTIONS.index(base.direction)]))
        if load.static:
            static = np.zeros((self.node_count, 6))
            for each in load.static:
                static[self.nodes.expand([each.node]), DIRECTIONS.index(each.direction)] += (
                    each.force or each.moment or 0
                )
            self.steady.append(_Steady(static.ravel(), states, static=1.0))

    def finish(self) -> Loading:
        static, wind = np.zeros((2, len(self.steady), len(self.states)))
        forces = np.zeros((6 * self.node_count, len(self.steady)))
        for number, steady in enumerate(self.steady):
            forces[:, number] = steady.forces
            static[number, steady.states], wind[number, steady.states] = steady.static, steady.wind
        return Loading(tuple(self.states), tuple(self.sources), forces, static, wind, np.array(self.gravity))

    def _lump(self, per_element: FloatArray) -> FloatArray:
        """Half of each element's amount on each of its nodes."""
        return np.bincount(self.structure.elements.nodes.ravel(), per_element.repeat(2), self.node_count) / 2

    def _pattern(self, force: ForceSpec, keys: tuple[str | int, ...]) -> sparse.csc_array:
        elements = self.structure.elements
        amounts = np.zeros(self.node_count)
        if force.members:
            loaded = self.members.expand(force.members)
            amounts = self._lump(elements.length * np.isin(elements.member, loaded))
            self._warn_undivided(loaded, keys)
        for name, factor in (force.nodes if force.node is None else {force.node: 1.0}).items():
            amounts[self.nodes.expand([name])] += factor
        where = np.flatnonzero(amounts)
        rows = 6 * where + DIRECTIONS.index(force.direction)
        pattern = sparse.csc_array((amounts[where], rows, [0, len(rows)]), shape=(6 * self.node_count, 1))
        if not self.structure.freedoms[rows].count_nonzero():
            raise bad_entry(
                keys, "This force acts on nothing that can move that way.", "Check its place and direction."
            )
        return pattern

    def _warn_undivided(self, members: list[int], keys: tuple[str | int, ...]) -> None:
        model = self.structure.model
        if whole := [member for member in members if model.is_beam[member] and model.divisions[member] == 1]:
            message = (
                f"The load along {len(whole)} undivided beam(s), such as {model.member_ids[whole[0]]}, goes to "
                "their ends, so it does not bend them between their nodes."
            )
            self.warnings.append(Fault(message, "Give long ones `divisions`.", keys=keys))

    def _drag(self, wind: WindSpec, keys: tuple[str | int, ...]) -> tuple[FloatArray, FloatArray]:
        """Cd · area at each node, and Cd · width along each member. A later entry for a member overrides."""
        model = self.structure.model
        at_nodes, along = np.zeros(self.node_count), np.zeros(len(model.member_ids))
        for name, panel in wind.nodes.items():
            at_nodes[self.nodes.expand([name])] += panel.drag * panel.area
        widths = model.section_values("width")
        for name, bar in wind.members.items():
            members = self.members.expand([name])
            if not (bar.width or widths[members].all()):
                message = "A section of these members has no width."
                raise bad_entry((*keys, "members", name), message, "Add 'width' here or to the section.")
            along[members] = bar.drag * (bar.width or widths[members])
        self._warn_undivided(np.flatnonzero(along).tolist(), (*keys, "members"))
        return at_nodes, along

    def _add_wind(self, wind: WindSpec, level: float, whole: State, keys: tuple[str | int, ...]) -> None:
        model, elements = self.structure.model, self.structure.elements
        at_nodes, along = self._drag(wind, keys)
        height = elements.coordinates[:, model.vertical]
        if np.any((at_nodes + self._lump(along[elements.member]) > 0) & (height < -1e-9)):
            message = f"The wind acts under the ground, which lies at {'xyz'[model.vertical]} = 0."
            raise bad_entry(keys, message, "Move the model up, or take those parts out of the wind.")
        atmosphere = wind.build(float(height.max()))
        speeds, shares = _climate(wind, self.slopes, opposite_alike=self.spec.fatigue.goodman is None)
        if len(self.states) + len(speeds) * len(shares) > limits.LOAD_STATES:
            message = f"The loads need more than {limits.LOAD_STATES:,} combinations of case, direction and speed."
            raise bad_entry(keys, message, "Use fewer cases or sectors, or sectors of more nearly equal climates.")
        before = len(self.sources)
        for degrees, (share, sides) in shares.items():
            heading = np.array([np.cos(np.radians(degrees)), np.sin(np.radians(degrees)), 0.0]).round(15)
            exposed = elements.length * np.linalg.norm(np.cross(elements.axes[:, 0], heading), axis=1)
            drag_area = level * (at_nodes + self._lump(along[elements.member] * exposed))
            states = len(self.states) + np.arange(len(speeds))
            self.states += (
                State(whole.share * part, whole.case, speed, degrees, sides > 1)
                for part, speed in zip(share.tolist(), speeds.tolist(), strict=True)
            )
            if found := buffeting(atmosphere, elements.coordinates, drag_area, heading, model.vertical, speeds):
                patterns, spectra, mean = found
                self.sources.append(Source(states, spectra, patterns))
                self.steady.append(_Steady(mean, states, wind=speeds**2))
        calm = 1 - sum(share.sum() for share, _ in shares.values())
        if wind.weibull and calm > 0:
            # Forces and base motion go on while the wind rests.
            self.states.append(State(whole.share * calm, whole.case, speed=0.0))
        if not any((self.structure.freedoms.T @ each.patterns).count_nonzero() for each in self.sources[before:]):
            message = "The wind loads nothing that can move."
            raise bad_entry(keys, message, "Give it free nodes, or members across it, above height 0.")


def _climate(
    wind: WindSpec, slopes: list[float], opposite_alike: bool
) -> tuple[FloatArray, dict[float, tuple[FloatArray, int]]]:
    """The speeds; and by direction, the share of time at each speed and the number of opposite sides joined.

    Winds from opposite sides cause the same varying stress, so without a mean-stress correction one serves both.
    """
    sectors = [sector for sector in wind.rose if sector.share]
    sectors = sectors or [SectorSpec.model_construct(direction=wind.direction, share=1.0)]
    given = [sector.weibull or wind.weibull for sector in sectors]
    climates = [Weibull(each.shape, each.scale) for each in given if each]
    if climates:
        speeds, width = speed_bins(climates, slopes)
        times = [width * climate.density(speeds) for climate in climates]
    else:
        speeds, times = np.array([wind.speed], dtype=float), [np.ones(1)] * len(sectors)

    total = sum(sector.share for sector in sectors)
    alike: dict[float, list[tuple[float, FloatArray]]] = defaultdict(list)
    for sector, time in zip(sectors, times, strict=True):
        key = round(sector.direction % (180 if opposite_alike else 360), 9)
        alike[key].append((sector.direction, sector.share / total * time))
    return speeds, {
        parts[0][0]: (np.sum([time for _, time in parts], axis=0), len({degrees for degrees, _ in parts}))
        for parts in alike.values()
    }
