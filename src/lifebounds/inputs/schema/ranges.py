"""The keys of loads of constant amplitude."""

from typing import Annotated, Self

from pydantic import BeforeValidator, Field, model_validator

from lifebounds.inputs.schema.fields import Direction, Id, Members, NodesId, Spec, measured, one_or_more, positive


class RangeForceSpec(Spec):
    """The whole range, from least to greatest, of one force. Signs tell which forces act against each other."""

    node: NodesId | None = None
    members: Members = Field((), description="In place of `node`: members that carry a uniform `line_load`.")
    direction: Direction
    force: Annotated[float, measured("N")] | None = Field(None, description="N, along x, y or z.")
    moment: Annotated[float, measured("N*m")] | None = Field(None, description="N·m, about rx, ry or rz.")
    line_load: Annotated[float, measured("N/m")] | None = Field(None, description="N for each metre of member.")

    @model_validator(mode="after")
    def _whole(self) -> Self:
        if (self.node is None) == (not self.members):
            raise ValueError("A force needs one place. Give either 'node' or 'members'.")
        if self.members and self.direction.startswith("r"):
            raise ValueError("A line load is a force. Give it the direction x, y or z.")
        needed = "line_load" if self.members else "moment" if self.direction.startswith("r") else "force"
        if self.model_fields_set & {"force", "moment", "line_load"} != {needed}:
            raise ValueError(f"This place and direction take a '{needed}'. Give that alone.")
        return self

    @property
    def size(self) -> float:
        return self.force or self.moment or self.line_load or 0.0


class RangeSpec(Spec):
    """Forces that rise and fall together, too slowly to excite the structure."""

    name: Id | None = None
    forces: Annotated[
        tuple[RangeForceSpec, ...],
        Field(min_length=1),
        BeforeValidator(one_or_more, RangeForceSpec | list[RangeForceSpec]),
    ]
    cycles_per_year: Annotated[float, positive("1", 1e12)] | None = Field(
        None, description="Without it, the stress range must stay under the curve's constant-amplitude limit."
    )
