"""The keys of a model's damping."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from lifebounds.inputs.schema.fields import Spec, measured
from lifebounds.structure.damping import ModalRatio, Rayleigh


class RayleighSpec(Spec):
    """Either `ratio` and `modes`, or `a0` and `a1`."""

    ratio: Annotated[float, measured("1", 1e-5, 0.99, "For 2 % write 0.02 or '2 %'.")] | None = None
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
    rayleigh: RayleighSpec

    def build(self) -> Rayleigh | ModalRatio:
        return self.rayleigh.build()
