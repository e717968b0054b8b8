"""The keys of a model's damping."""

import math
from typing import Annotated, Self, TypeAlias

from pydantic import Field, model_validator

from lifebounds.inputs.schema.fields import Spec, measured
from lifebounds.structure.damping import DampingRule, Modal, ModalRatio, Rayleigh

_Ratio: TypeAlias = Annotated[float, measured("1", 1e-5, 0.99, "For 2 % write 0.02 or '2 %'.")]


class RayleighSpec(Spec):
    """Either `ratio` and `modes`, or `a0` and `a1`."""

    ratio: _Ratio | None = None
    modes: tuple[Annotated[int, Field(ge=1, le=1000)], Annotated[int, Field(ge=1, le=1000)]] | None = None
    a0: Annotated[float, measured("1/s", 0, 1e6)] | None = Field(None, description="On the mass, 1/s.")
    a1: Annotated[float, measured("s", 0, 1e3)] | None = Field(None, description="On the stiffness, s.")

    @model_validator(mode="after")
    def _whole(self) -> Self:
        self.build()
        return self

    def build(self) -> Rayleigh | ModalRatio:
        if self.ratio and self.modes and self.a0 is None and self.a1 is None:
            return ModalRatio(self.ratio, self.modes)
        if self.ratio is None and self.modes is None and (self.a0 or self.a1):
            return Rayleigh(self.a0 or 0.0, self.a1 or 0.0)
        raise ValueError("The damping is incomplete or zero. Give 'ratio' and 'modes', or 'a0' and 'a1'.")


class DampingSpec(Spec):
    """One of `ratio`, `decrement` and `rayleigh`."""

    ratio: _Ratio | None = Field(None, description="The share of critical damping, the same in every mode.")
    decrement: Annotated[float, measured("1", 6e-5, 6, "It is 2π times the ratio.")] | None = Field(
        None, description="The logarithmic decrement, the same in every mode: 2π times the ratio."
    )
    rayleigh: RayleighSpec | None = Field(None, description="C = a0 M + a1 K, whose ratio differs between modes.")

    @model_validator(mode="after")
    def _whole(self) -> Self:
        self.build()
        return self

    def build(self) -> DampingRule:
        match self.ratio, self.decrement, self.rayleigh:
            case float(ratio), None, None:
                return Modal(ratio, ratio)
            case None, float(decrement), None:
                return Modal(decrement / (2 * math.pi), decrement)
            case None, None, RayleighSpec() as rayleigh:
                return rayleigh.build()
        raise ValueError("The damping must be given once. Write one of 'ratio', 'decrement' and 'rayleigh'.")
