"""The keys of vortex shedding."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from lifebounds.inputs.schema.fields import Factor, Members, Spec, measured, word


class VortexSpec(Spec):
    """Vortex shedding by EN 1991-1-4 annex E."""

    members: Members = Field(("all",), min_length=1, description="Those that shed vortices: ids, groups or `all`.")
    approach: Annotated[str, word("1", "2")] = Field("1", description="The standard's approach 1 or 2.")
    basic_speed: Annotated[float, measured("m/s", 1, 150)] | None = Field(
        None, description="vb, m/s: take the standard's reduced lift and its cycles, in place of the climate's."
    )
    strouhal: Annotated[float, measured("1", 0.02, 0.5)] | None = Field(
        None, description="In place of each section's own Strouhal number."
    )
    decrement: Annotated[float, measured("1", 1e-4, 6, "It is 2π times the damping ratio.")] | None = Field(
        None, description="The structural damping for shedding, as a logarithmic decrement, in place of the model's."
    )
    turbulence: Annotated[float, measured("1", 0, 1, "For 10 % write 0.1 or '10 %'.")] = Field(
        0.0, description="For approach 2: the turbulence intensity that reduces Ka. By default the flow is smooth."
    )
    level: Factor = Field(1.0, description="A factor on the stress that shedding causes.")

    @model_validator(mode="after")
    def _whole(self) -> Self:
        if self.turbulence and self.approach != "2":
            raise ValueError("Approach 1 takes no 'turbulence'. Remove it, or write 'approach: 2'.")
        return self
