"""The factors between a given stress and the S-N curve."""

from dataclasses import dataclass

from lifebounds.errors import bad_input
from lifebounds.fatigue.curve import REFERENCE_THICKNESS_M, SNCurve
from lifebounds.inputs.curves import CurveSource, as_curve
from lifebounds.results.signals import Strength


@dataclass(frozen=True)
class Factors:
    """Stress concentration, size effect and partial factors multiply stress; life ends at `miner_sum`."""

    scf: float = 1.0
    thickness_m: float | None = None
    gamma_ff: float = 1.0
    gamma_mf: float = 1.0
    miner_sum: float = 1.0

    def __post_init__(self) -> None:
        check_range("--scf", self.scf, 0.01, 100)
        check_range("--gamma-ff", self.gamma_ff, 1, 10)
        check_range("--gamma-mf", self.gamma_mf, 1, 10)
        check_range("--miner-sum", self.miner_sum, 0.001, 10)
        if self.thickness_m is not None:
            check_range("--thickness", self.thickness_m, 1e-5, 0.9, " m, or with its unit, as in 40mm")

    def apply(self, sn: CurveSource) -> tuple[SNCurve, Strength]:
        """The curve that takes the unfactored stress, and the account of it."""
        curve = as_curve(sn)
        size = curve.size_factor(self.thickness_m or 0.0)
        product = self.scf * size * self.gamma_ff * self.gamma_mf
        strength = Strength(curve=curve.name, size_factor=size, stress_factor=product, **vars(self))
        return curve.weakened(product), strength

    def warnings(self, curve: SNCurve) -> list[str]:
        if (self.thickness_m or 0.0) > REFERENCE_THICKNESS_M and not curve.thickness_exponent:
            return ["The thickness changes nothing: this S-N curve has no thickness_exponent above 0."]
        return []


def check_range(option: str, value: float, low: float, high: float, unit: str = "") -> None:
    if not low <= value <= high:
        raise bad_input(f"{value:g} is out of range.", f"Give a value from {low:g} to {high:g}{unit}.", option)
