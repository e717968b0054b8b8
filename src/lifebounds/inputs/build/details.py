"""From the `fatigue` entry of a case to each member's curve and factors."""

import numpy as np

from lifebounds.errors import bad_entry
from lifebounds.fatigue.details import Details
from lifebounds.fatigue.estimators import ESTIMATORS
from lifebounds.inputs.ids import member_index
from lifebounds.inputs.schema.case import CaseSpec
from lifebounds.results.base import SECONDS_PER_YEAR
from lifebounds.structure.model import Model


def build_details(spec: CaseSpec, model: Model) -> Details:
    fatigue, index, ones = spec.fatigue, member_index(spec.model), np.ones(len(model.member_ids))
    values = {
        "scf": fatigue.scf * ones,
        "thickness": fatigue.thickness * ones if fatigue.thickness else model.section_values("thickness"),
        "ultimate": (fatigue.goodman.ultimate if fatigue.goodman else np.inf) * ones,
        "strength": ones.copy(),
    }
    own = [fatigue.sn.build()] * len(ones)
    for detail in fatigue.details:
        members = index.expand(detail.members)
        for key, array in values.items():
            if (value := getattr(detail, key)) is not None:
                array[members] = value
        if detail.sn:
            curve = detail.sn.build()
            for member in members:
                own[member] = curve

    numbers = {curve: number for number, curve in enumerate(dict.fromkeys(own))}
    estimator = ESTIMATORS[fatigue.estimator]
    for curve in numbers:
        if not estimator.takes(curve):
            others = ", ".join(name for name, each in ESTIMATORS.items() if each.multi_slope)
            message = f"{estimator.name} takes only a single-slope S-N curve, which '{curve.name}' is not."
            raise bad_entry(("fatigue", "estimator"), message, f"Choose from: {others}.")
    size = np.array([curve.size_factor(plate) for curve, plate in zip(own, values["thickness"], strict=True)])
    return Details(
        estimator=estimator,
        curves=tuple(numbers),
        curve=np.array([numbers[curve] for curve in own]),
        scf=values["scf"],
        factor=fatigue.gamma_Ff * fatigue.gamma_Mf * size / values["strength"],
        ultimate=values["ultimate"],
        allowed_rate=fatigue.miner_sum / (fatigue.design_life * SECONDS_PER_YEAR) if fatigue.design_life else np.inf,
    )
