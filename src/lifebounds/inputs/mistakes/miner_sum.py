"""A Miner sum that lengthens the life: one over 1, or the default where the curve's code asks for less."""

from collections.abc import Iterator

from lifebounds.errors import Fault
from lifebounds.inputs.schema.case import FatigueSpec


def generous_miner_sum(fatigue: FatigueSpec) -> Iterator[Fault]:
    if (given := fatigue.miner_sum) > 1:
        yield Fault(
            f"A Miner sum of {given:g} makes the life {given:g} times as long.",
            f"For a design fatigue factor of {given:g}, give its inverse, {1 / given:.3g}.",
            keys=("fatigue", "miner_sum"),
        )
    if "miner_sum" not in fatigue.model_fields_set:
        curves = [fatigue.sn.build(), *(detail.sn.build() for detail in fatigue.details if detail.sn)]
        advised, name = min((curve.advised_miner_sum, curve.name) for curve in curves)
        if advised < 1:
            yield Fault(
                f"The curve '{name}' goes with a Miner sum of {advised:g}, but 1 is used.",
                f"Give 'miner_sum: {advised:g}', or 'miner_sum: 1' if that is meant.",
                keys=("fatigue",),
            )
