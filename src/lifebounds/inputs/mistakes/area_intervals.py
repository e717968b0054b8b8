"""An interval on a beam's area. It leaves the bending stress alone, so it does not stand for a loss of wall."""

from collections.abc import Iterator

from lifebounds.errors import Fault
from lifebounds.inputs.ids import member_index
from lifebounds.inputs.schema.case import CaseSpec
from lifebounds.inputs.schema.model import MemberSpec


def area_on_beams(spec: CaseSpec) -> Iterator[Fault]:
    """A beam whose bending has an interval of its own is as it was meant."""
    if not any(entry.property == "A" for entry in spec.uncertain):
        return
    index, members = member_index(spec.model), list(spec.model.members.items())
    varied = set(index.expand(name for e in spec.uncertain if e.property in ("I", "thickness") for name in e.members))
    moments = {"rz"} if spec.model.dimension == 2 else {"ry", "rz"}
    for number, entry in enumerate(spec.uncertain):
        targets = index.expand(entry.members) if entry.property == "A" else []
        beams = [members[each][0] for each in targets if each not in varied and _bends(members[each][1], moments)]
        if beams:
            yield Fault(
                f"An interval on A leaves the bending stiffness and stress of beam {beams[0]} as they are.",
                "For a loss of wall use 'property: thickness'; otherwise add an interval on I.",
                keys=("uncertain", number),
            )


def _bends(member: MemberSpec, moments: set[str]) -> bool:
    """A beam of one element with its bending `moments` released at both ends is a bar."""
    ends = (member.releases.start, member.releases.end) if member.releases else ((), ())
    hinged = all(moments <= set(end) for end in ends)
    return member.type == "beam" and not (hinged and member.divisions == 1)
