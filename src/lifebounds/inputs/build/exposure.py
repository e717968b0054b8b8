"""From the areas and members that a wind names to the points at which it acts."""

import numpy as np
from scipy import sparse

from lifebounds.arrays import FloatArray, IntArray
from lifebounds.errors import Keys, bad_entry
from lifebounds.inputs.build.placing import Placing
from lifebounds.inputs.schema.wind import WindSpec
from lifebounds.loads.wind_channels import ORDER
from lifebounds.loads.wind_forces import Exposure, Segments
from lifebounds.structure.elements import Elements


def build_exposure(wind: WindSpec, placing: Placing, keys: Keys) -> Exposure:
    """The points of members come first, then the nodal areas."""
    structure, elements = placing.structure, placing.structure.elements
    drag, width = _member_drag(wind, placing, (*keys, "members"))
    element, position, length = placing.points_along(np.flatnonzero(drag))
    member = elements.member[element]
    section_width = structure.model.values_at("width", member, elements.along(element, position))
    drag_area = drag[member] * np.where(width[member] > 0, width[member], section_width) * length
    count = len(element)
    nodal, fixed_end = structure.point_loads(element.repeat(3), position.repeat(3), np.tile(np.eye(3), (count, 1)))

    areas = np.zeros(len(elements.coordinates))
    for name, panel in wind.nodes.items():
        areas[placing.nodes.expand([name])] += panel.drag * panel.area
    nodes = np.flatnonzero(areas)
    at_nodes = sparse.eye_array(6 * len(areas), format="csc")[:, (6 * nodes[:, None] + np.arange(3)).ravel()]
    places = np.vstack([elements.locate(element, position), elements.coordinates[nodes]])
    on_beams = np.flatnonzero(structure.model.is_beam[member])

    def segments(first: IntArray, last: IntArray) -> Segments:
        """From the start of one element to the end of another for the points of beams; the rest stand alone."""
        ends, along = np.stack([places, places], axis=1), np.zeros(len(places))
        ends[on_beams] = elements.coordinates[np.column_stack([elements.nodes[first, 0], elements.nodes[last, 1]])]
        start, end = ends[on_beams].swapaxes(0, 1)
        along[on_beams] = np.linalg.norm(places[on_beams] - start, axis=1) / np.linalg.norm(end - start, axis=1)
        return Segments(ends, along)

    first, last = (each[element[on_beams]] for each in _runs(elements))
    order = np.ones(len(places), dtype=np.intp)
    # One element deflects as a parabola at least, and each further one adds about a degree.
    order[on_beams] = np.minimum(last - first + 3, ORDER)
    return Exposure(
        drag_area=np.concatenate([drag_area, areas[nodes]]),
        axis=np.vstack([elements.axes[element, 0], np.zeros((len(nodes), 3))]),
        element=segments(element[on_beams], element[on_beams]),
        run=segments(first, last),
        order=order,
        nodal=sparse.hstack([nodal, at_nodes], format="csr"),
        fixed_end=sparse.hstack([fixed_end, sparse.csr_array((fixed_end.shape[0], 3 * len(nodes)))], format="csr"),
    )


def _member_drag(wind: WindSpec, placing: Placing, keys: Keys) -> tuple[FloatArray, FloatArray]:
    """Each member's Cd, and the width that replaces its section's; zero where none is given."""
    model = placing.structure.model
    drag, width = np.zeros((2, len(model.member_ids)))
    has_width = model.section_values("width") > 0
    for member, bar in placing.members.most_specific(wind.members, keys).items():
        if bar.width or has_width[member]:
            drag[member], width[member] = bar.drag, bar.width or 0.0
        elif not model.is_rigid[member]:
            message = f"The section of member {model.member_ids[member]} has no width."
            raise bad_entry(keys, message, "Add 'width' here, or to the section.")
    return drag, width


def _runs(elements: Elements) -> tuple[IntArray, IntArray]:
    """For each element, the first and the last of its run: members are cut into equal runs of `ORDER` at most."""
    start = np.searchsorted(elements.member, elements.member)
    divisions = np.bincount(elements.member)[elements.member]
    run = start + (np.arange(len(start)) - start) * -(-divisions // ORDER) // divisions
    return np.searchsorted(run, run), np.searchsorted(run, run, side="right") - 1
