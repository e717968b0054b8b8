"""Which members are drawn with which pen."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from lifebounds.report.drawing.scale import UNRATED, Pen, life_scale
from lifebounds.results.run import Bounds


@dataclass(frozen=True)
class Stroke:
    pen: Pen
    #: Screened members are dashed.
    dashed: bool
    members: list[int]


def life_strokes(member_ids: Sequence[str], bounds: Mapping[str, Bounds], design_years: float | None) -> list[Stroke]:
    """Members by their shortest life, in drawing order: the worst come last, so that nothing hides them."""
    scale = life_scale(min(each.life_years[0] for each in bounds.values()), design_years)
    pens = [*scale.pens, UNRATED]
    groups: dict[tuple[int, bool], list[int]] = defaultdict(list)
    for member, name in enumerate(member_ids):
        if found := bounds.get(name):
            groups[scale.grade(found.life_years[0]), found.nature == "screened"].append(member)
        else:
            groups[len(pens) - 1, False].append(member)
    return [Stroke(pens[grade], dashed, groups[grade, dashed]) for grade, dashed in sorted(groups, reverse=True)]
