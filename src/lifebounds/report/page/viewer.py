"""What `viewer.js` draws, as plain data."""

from collections.abc import Sequence
from typing import Any

from lifebounds.arrays import FloatArray
from lifebounds.report.drawing import modes
from lifebounds.report.drawing.members import NOTE_TITLES, mass_note, member_notes, taper_widths
from lifebounds.report.drawing.scale import PLAIN
from lifebounds.report.drawing.scene import Scene
from lifebounds.report.drawing.strokes import Stroke
from lifebounds.report.page.blocks import Viewer
from lifebounds.report.subjects import Check, Run, standing
from lifebounds.report.words import figures, found_by, number, printable, utilisation, years
from lifebounds.results.run import Member


def life_viewer(run: Run) -> Viewer:
    ids, members = run.scene.model.member_ids, run.result.members
    data = _drawing(run.scene, run.strokes) | {
        "legend": "Shortest life, years",
        "picked": ids.index(run.result.governing),
        "noteTitles": ["Life", "Found by", "RMS stress", "Utilisation"],
        "notes": [_notes(members[name]) if name in members else ["not analysed"] for name in ids],
    }
    return Viewer(data, f"The structure, coloured by each member's shortest life. {_extent(run.scene)}")


def model_viewer(check: Check) -> Viewer:
    model, elements = check.scene.model, check.structure.elements
    shapes = zip(check.result.frequencies_hz, check.shapes[: modes.DRAWN], strict=False)
    data = _drawing(check.scene, [Stroke(PLAIN, False, list(range(len(model.member_ids))))]) | {
        "noteTitles": NOTE_TITLES,
        "notes": [member_notes(model, member) for member in range(len(model.member_ids))],
        "modes": [
            {"label": f"Mode {mode}, {number(hz)} Hz", "curves": _listed(modes.deflected(check.scene, elements, shape))}
            for mode, (hz, shape) in enumerate(shapes, 1)
        ],
    }
    return Viewer(data, f"The model as it was read. {_extent(check.scene)}")


def _notes(member: Member) -> list[str]:
    bounds = standing(member)
    notes = [years(bounds.life_years), found_by(member.basis, bounds.nature), f"{figures(member.rms)} MPa"]
    return notes if member.utilisation is None else [*notes, utilisation(member.utilisation)]


def _drawing(scene: Scene, strokes: Sequence[Stroke]) -> dict[str, Any]:
    model = scene.model
    return {
        "dimension": model.dimension,
        "view": scene.view,
        "small": scene.small,
        "weight": scene.weight,
        "points": _listed(scene.points),
        "ends": model.ends.tolist(),
        "nodeIds": [printable(name) for name in model.node_ids],
        "memberIds": [printable(name) for name in model.member_ids],
        "strokes": [{**vars(each.pen), "dashed": each.dashed, "members": each.members} for each in strokes],
        "supports": [vars(support) for support in scene.supports],
        "masses": [[node, mass_note(model, node)] for node in scene.weighted],
        "tapers": [[member, _listed(scene.weight * widths)] for member, widths in taper_widths(model).items()],
        "links": model.is_rigid.nonzero()[0].tolist(),
        "loads": [
            {
                "label": load.label,
                "colour": load.colour,
                "nodes": load.nodes.tolist(),
                "arrows": list(zip(load.arrow_nodes.tolist(), _listed(load.directions), strict=True)),
            }
            for load in scene.loads
        ],
        "legend": "",
        "picked": None,
        "modes": [],
    }


def _listed(points: FloatArray) -> list[Any]:
    return points.round(5).tolist()


def _extent(scene: Scene) -> str:
    lengths = zip(scene.extent[: scene.model.dimension], "xyz", strict=False)
    return f"It measures {', '.join(f'{number(length)} m in {axis}' for length, axis in lengths)}."
