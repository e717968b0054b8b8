"""Entries under `fatigue` that lengthen the life by mistake, or that do nothing."""

from collections.abc import Iterator
from itertools import product

from lifebounds.errors import Fault, Keys
from lifebounds.inputs.ids import member_index
from lifebounds.inputs.schema.case import CaseSpec, DetailSpec, FatigueSpec


def doubtful_factors(spec: CaseSpec) -> Iterator[Fault]:
    fatigue = spec.fatigue
    if (fatigue.design_life or 1.0) < 1e-5:
        yield Fault("The design life is a few minutes at most.", "Check its unit.", keys=("fatigue", "design_life"))
    entries: list[tuple[Keys, FatigueSpec | DetailSpec]] = [(("fatigue",), fatigue)]
    entries += [(("fatigue", "details", number), each) for number, each in enumerate(fatigue.details)]
    for keys, entry in entries:
        curve = (entry.sn or fatigue.sn).build()
        if (entry.thickness or 0.0) > curve.reference_thickness and not curve.thickness_exponent:
            message = "The thickness changes nothing: this S-N curve has no size effect."
            yield Fault(message, "Give the curve a 'thickness_exponent'.", keys=(*keys, "thickness"))
        if (entry.scf or 1.0) < 0.8:
            yield Fault(f"A factor of {entry.scf:g} lowers the stress.", "Check it.", keys=(*keys, "scf"))
        for key, given in (("sn", entry.sn), ("shear_sn", entry.shear_sn)):
            if given and given.C and given.C < 100:
                yield Fault("This C looks like its logarithm.", "Give C itself.", keys=(*keys, key, "C"))


def overridden_details(spec: CaseSpec) -> Iterator[Fault]:
    fatigue, index = spec.fatigue, member_index(spec.model)
    named: set[tuple[str, int]] = set()
    for key, at in product(("sn", "shear_sn", "scf", "thickness", "ultimate", "strength"), (None, "start", "end")):
        wider: set[int] = set()
        for number, detail in reversed(list(enumerate(fatigue.details))):
            if getattr(detail, key) is not None and (detail.at == at or (at and detail.at == "ends")):
                members = set(index.expand(detail.members))
                if members < wider and (key, number) not in named:
                    named.add((key, number))
                    message = f"A later entry overrides this '{key}' for all its members."
                    yield Fault(message, "Put the general entry first.", keys=("fatigue", "details", number))
                wider |= members if len(members) > 1 else set()
