"""The keys of a model."""

from dataclasses import replace
from typing import Annotated, Any, Literal, Self, TypeAlias

from pydantic import AfterValidator, BeforeValidator, Field, ValidationInfo, model_validator

from lifebounds import limits
from lifebounds.inputs.schema.damping import DampingSpec
from lifebounds.inputs.schema.fields import (
    Area,
    Direction,
    Id,
    Keyed,
    Length,
    MembersId,
    NodeId,
    NodesId,
    Number,
    Spec,
    in_dimension,
    measured,
    one_or_more,
    positive,
    refers_to,
    word,
)
from lifebounds.structure import sections
from lifebounds.structure.model import ACTIVE, DIRECTIONS


def _plane_release(rotation: str, dimension: int) -> None:
    if dimension == 2 and rotation != "rz":
        raise ValueError(f"A 2D beam has no moment '{rotation}'. Release rz.")


_SHAPES: dict[str, tuple[Any, tuple[str, ...]]] = {
    "tube": (sections.tube, ("diameter", "thickness")),
    "round": (sections.solid_round, ("diameter",)),
    "box": (sections.box, ("width", "height", "thickness")),
    "rectangle": (sections.rectangle, ("width", "height")),
    "I": (sections.i_section, ("width", "height", "flange", "web")),
}
_Inertia: TypeAlias = Annotated[float, positive("m4")]
_Modulus: TypeAlias = Annotated[float, positive("m3")]
_Spring: TypeAlias = Annotated[float, measured("N/m", 0)]
_TurningSpring: TypeAlias = Annotated[float, measured("N*m/rad", 0)]
_Rotations: TypeAlias = Annotated[
    tuple[Annotated[str, word("rx", "ry", "rz"), in_dimension(_plane_release)], ...],
    BeforeValidator(one_or_more, json_schema_input_type=str | list[Literal["rx", "ry", "rz"]]),
]


class MaterialSpec(Spec):
    E: Annotated[float, positive("Pa")] = Field(description="Young's modulus, Pa.")
    density: Annotated[float, measured("kg/m3", 0)] = Field(description="kg/m³; 0 for massless members.")
    poisson: Annotated[float, measured("1", -0.9, 0.5)] = Field(0.3, description="Gives G.")


class SectionSpec(Spec):
    """Either a `shape` with its dimensions, or the properties themselves."""

    shape: Annotated[str, word(*_SHAPES, "solid-round")] | None = None
    diameter: Length | None = Field(None, description="Outside diameter of a tube or round bar, m.")
    width: Length | None = Field(None, description="Along local y, m. With properties: the width in the wind.")
    height: Length | None = Field(None, description="Along local z (in 2D, in the plane), m.")
    thickness: Length | None = Field(None, description="Of the wall, m. With properties: for the size effect.")
    flange: Length | None = Field(None, description="Flange thickness of an I, m.")
    web: Length | None = Field(None, description="Web thickness of an I, m.")
    A: Area | None = Field(None, description="Area, m².")
    I: _Inertia | None = Field(None, description="Second moment of area in a 2D model, m⁴.")  # noqa: E741
    W: _Modulus | None = Field(None, description="Elastic section modulus in a 2D model, m³.")
    Iy: _Inertia | None = Field(None, description="About local y, m⁴.")
    Iz: _Inertia | None = Field(None, description="About local z, m⁴.")
    J: _Inertia | None = Field(None, description="Torsion constant, m⁴.")
    Wy: _Modulus | None = Field(None, description="About local y, m³.")
    Wz: _Modulus | None = Field(None, description="About local z, m³.")
    Asy: Area | None = Field(None, description="Shear area along local y, m².")
    Asz: Area | None = Field(None, description="Shear area along local z (in 2D, in the plane), m².")
    shear_factor: Annotated[float, positive("1", 1)] | None = Field(None, description="Shear area over A.")
    round: bool = Field(False, description="With properties: put the stress points on a circle.")

    @model_validator(mode="after")
    def _whole(self, info: ValidationInfo) -> Self:
        dimension = info.context.dimension if info.context else None
        foreign = {2: ("Iy", "Iz", "Wy", "Wz"), 3: ("I", "W"), None: ()}[dimension]
        if wrong := [key for key in foreign if getattr(self, key)]:
            needed = "A, I and W" if dimension == 2 else "A, Iy, Iz, J, Wy and Wz"
            raise ValueError(f"'{wrong[0]}' has no meaning in a {dimension}D model. A beam takes {needed}.")
        self.build()
        return self

    def build(self) -> sections.Section:
        section = self._from_properties() if self.shape is None else self._from_shape(self.shape)
        stated = None if self.shear_factor is None else self.shear_factor * section.area
        return replace(
            section,
            shear_y=self.Asy or stated or section.shear_y,
            shear_z=self.Asz or stated or section.shear_z,
        )

    def _stray(self, allowed: tuple[str, ...]) -> list[str]:
        return sorted(self.model_fields_set - {"shape", "Asy", "Asz", "shear_factor", *allowed})

    def _from_shape(self, shape: str) -> sections.Section:
        make, needed = _SHAPES[shape.removeprefix("solid-")]
        mend = f"A {shape} section takes {', '.join(needed)}."
        if stray := self._stray(needed):
            raise ValueError(f"'{stray[0]}' does not go with this shape. {mend}")
        if missing := [key for key in needed if getattr(self, key) is None]:
            raise ValueError(f"'{missing[0]}' is missing. {mend}")
        return make(*(getattr(self, key) for key in needed))

    def _from_properties(self) -> sections.Section:
        allowed = ("A", "I", "W", "Iy", "Iz", "J", "Wy", "Wz", "round", "width", "thickness")
        if self.A is None or self._stray(allowed):
            raise ValueError("The section is incomplete. Give its area 'A', or a 'shape' with its dimensions.")
        given = self.Iy or self.I, self.Iz, self.J, self.Wy or self.W, self.Wz
        iy, iz, j, wy, wz = (value or 0.0 for value in given)
        shear, plate, width = 5 / 6 * self.A, self.thickness or 0.0, self.width or 0.0
        return sections.Section(self.A, iy, iz, j, wy, wz, shear, shear, self.round, 0.0, plate, width)


class Releases(Spec):
    """Moments that a beam's ends do not carry, about its local axes; in 2D, rz."""

    start: _Rotations = ()
    end: _Rotations = ()


class MemberKind(Spec):
    """What a member is, apart from where it lies."""

    type: Annotated[str, word("truss", "beam")]
    section: Annotated[Id, refers_to("section")]
    material: Annotated[Id, refers_to("material")]
    up: tuple[Number, Number, Number] | None = Field(None, description="A vector in the local x-z plane.")
    divisions: int = Field(1, ge=1, le=limits.DIVISIONS, description="Elements in a beam.")
    shear: bool = Field(False, description="A Timoshenko beam, with rotary inertia.")
    releases: Releases | None = None

    @model_validator(mode="after")
    def _beam_only(self) -> Self:
        if self.type == "truss" and (self.divisions > 1 or self.shear or self.releases):
            raise ValueError("A truss member has no 'divisions', 'shear' or 'releases'. Make it a beam.")
        return self


class MemberSpec(MemberKind):
    nodes: tuple[NodeId, NodeId] = Field(description="Local x runs from the first to the second.")


class SpringSpec(Spec):
    """Springs to the ground, in N/m and N·m/rad."""

    x: _Spring = 0.0
    y: _Spring = 0.0
    z: _Spring = 0.0
    rx: _TurningSpring = 0.0
    ry: _TurningSpring = 0.0
    rz: _TurningSpring = 0.0


class MeshSpec(Spec):
    file: str = Field(description="A Gmsh, VTK, Abaqus or Nastran file, relative to this one.")
    scale: Length = Field(1.0, description="Metres per unit of the file.")


def _support(given: object, info: ValidationInfo) -> object:
    dimension = (info.context and info.context.dimension) or 3
    named = {"fixed": [DIRECTIONS[i] for i in ACTIVE[dimension]], "pinned": DIRECTIONS[:dimension]}
    if isinstance(given, str) and given.lower() not in (*named, *DIRECTIONS):
        raise ValueError(f"'{given}' is not a support. Write fixed, pinned, or a list such as [x, y].")
    return named.get(given.lower(), [given]) if isinstance(given, str) else given


def _coordinates(values: tuple[float, ...], dimension: int) -> None:
    if len(values) != dimension:
        raise ValueError(f"A node of a {dimension}D model has {dimension} coordinates, not {len(values)}. Check them.")


def _plane_springs(spring: SpringSpec, dimension: int) -> None:
    if dimension == 2 and (spring.z or spring.rx or spring.ry):
        raise ValueError("A 2D model has no such spring. Use x, y or rz.")


def _plane_or_space(dimension: int) -> int:
    if dimension not in ACTIVE:
        raise ValueError(f"{dimension} is not a dimension. Write 2 or 3.")
    return dimension


_Position: TypeAlias = Annotated[tuple[Annotated[float, measured("m", -1e9, 1e9)], ...], in_dimension(_coordinates)]
_Support: TypeAlias = Annotated[
    tuple[Direction, ...],
    BeforeValidator(_support, json_schema_input_type=Literal["fixed", "pinned"] | Direction | list[Direction]),
]
_MemberList: TypeAlias = Annotated[tuple[Annotated[Id, refers_to("member")], ...], Field(min_length=1)]


class ModelSpec(Spec):
    """A truss or frame. Height is y in 2D and z in 3D."""

    format: Annotated[int, Field(ge=1, le=1)] = Field(1, description="The version of this file format.")
    title: str = ""
    dimension: Annotated[int, AfterValidator(_plane_or_space), Field(json_schema_extra={"enum": [2, 3]})]
    materials: Annotated[dict[Id, MaterialSpec], Field(min_length=1), Keyed]
    sections: Annotated[dict[Id, SectionSpec], Field(min_length=1), Keyed]
    nodes: Annotated[dict[Id, _Position], Keyed] = Field({}, description="Coordinates, m.")
    members: Annotated[dict[Id, MemberSpec], Keyed] = {}
    mesh: MeshSpec | None = Field(None, description="More nodes, members and groups, from a mesh file.")
    assign: dict[MembersId, MemberKind] = Field({}, description="What the mesh's members are: `all`, or by group.")
    groups: Annotated[dict[Id, _MemberList], Keyed] = Field({}, description="Named lists of members.")
    node_groups: Annotated[dict[Id, tuple[NodeId, ...]], Keyed] = Field({}, description="Named lists of nodes.")
    supports: Annotated[dict[NodesId, _Support], Keyed] = {}
    springs: Annotated[dict[NodesId, Annotated[SpringSpec, in_dimension(_plane_springs)]], Keyed] = {}
    masses: Annotated[dict[NodesId, Annotated[float, measured("kg", 0)]], Keyed] = Field({}, description="kg.")
    mass_matrix: Annotated[str, word("consistent", "lumped")] = "consistent"
    damping: DampingSpec
