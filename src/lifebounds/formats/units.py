"""Numbers with units, such as `210 GPa`, converted and checked for dimension.

Factors are exact fractions, so `7.85 t/m3` gives the very same float as `7850`.
"""

import math
import re
import unicodedata
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import product
from numbers import Real

from lifebounds.errors import suggest


@dataclass(frozen=True)
class _Unit:
    """A size in SI, and the powers of length, mass, time and angle.

    Angle counts as a dimension and a hertz is a turn per second, which gives rad/s its 2π.
    """

    size: Fraction
    powers: tuple[int, ...] = (0, 0, 0, 0)

    def __mul__(self, other: "_Unit") -> "_Unit":
        return _Unit(self.size * other.size, tuple(map(sum, zip(self.powers, other.powers, strict=True))))

    def __pow__(self, exponent: int) -> "_Unit":
        return _Unit(self.size**exponent, tuple(power * exponent for power in self.powers))

    def times(self, factor: str | float) -> "_Unit":
        return _Unit(self.size * Fraction(factor), self.powers)


_ONE = _Unit(Fraction(1))
_M, _KG, _S, _RAD = (_Unit(Fraction(1), tuple(int(i == j) for j in range(4))) for i in range(4))
_N = _KG * _M * _S**-2
_PA = _N * _M**-2
_HZ = (_RAD * _S**-1).times(math.tau)
_G = (_M * _S**-2).times("9.80665")
_IN, _FT, _LB = _M.times("0.0254"), _M.times("0.3048"), _KG.times("0.45359237")
_LBF = _LB * _G
_PREFIXES = {
    "μ": "1e-6",
    "u": "1e-6",
    "m": "1e-3",
    "c": "1e-2",
    "d": "0.1",
    "k": "1e3",
    "M": "1e6",
    "G": "1e9",
}


def _prefixed(symbol: str, unit: _Unit, prefixes: str) -> list[tuple[str, _Unit]]:
    return [(symbol, unit), *((prefix + symbol, unit.times(_PREFIXES[prefix])) for prefix in prefixes)]


# Only prefixes that structural engineers use are listed, which leaves `mpa` and `MM` one reading.
# A symbol listed twice is settled by the dimension that is asked for, or else refused.
_SPELLINGS = [
    *_prefixed("m", _M, "μumcdk"),
    *_prefixed("g", _KG.times("1e-3"), "kM"),
    *_prefixed("s", _S, "μum"),
    *_prefixed("N", _N, "mkM"),
    *_prefixed("Nm", _N * _M, "kM"),
    *_prefixed("Nmm", _N * _M.times("1e-3"), "k"),
    *_prefixed("Pa", _PA, "kMG"),
    *_prefixed("Hz", _HZ, "mkM"),
    *_prefixed("rad", _RAD, "m"),
    ("mPa", _PA.times("1e-3")),
    ("mPa", _PA.times("1e6")),
    ("metre metres meter meters", _M),
    ('in inch inches "', _IN),
    ("ft foot feet", _FT),
    ("t tonne tonnes ton tons", _KG.times(1000)),
    ("ton tons", _LB.times(2000)),
    ("lb lbs lbm", _LB),
    ("slug slugs", _LBF * _S**2 * _FT**-1),
    ("pcf", _LB * _FT**-3),
    ("sec secs second seconds", _S),
    ("msec msecs millisecond milliseconds", _S.times("1e-3")),
    ("min minute minutes", _S.times(60)),
    ("h hr hour hours", _S.times(3600)),
    ("d day days", _S.times(86400)),
    ("a y yr yrs year years", _S.times("365.25").times(86400)),
    ("daN", _N.times(10)),
    ("kgf", _KG * _G),
    ("lb lbs lbf", _LBF),
    ("kip kips", _LBF.times(1000)),
    ("newton newtons", _N),
    ("pascal pascals", _PA),
    ("kilopascal kilopascals", _PA.times("1e3")),
    ("megapascal megapascals", _PA.times("1e6")),
    ("bar", _PA.times("1e5")),
    ("psi", _LBF * _IN**-2),
    ("ksi", (_LBF * _IN**-2).times(1000)),
    ("Msi", (_LBF * _IN**-2).times("1e6")),
    ("psf", _LBF * _FT**-2),
    ("kph", (_M * _S**-1).times("1000/3600")),
    ("mph", (_FT * _S**-1).times("5280/3600")),
    ("kn kt kts knot knots", (_M * _S**-1).times("1852/3600")),
    ("g gn", _G),
    ("hertz cps", _HZ),
    ("rpm", _HZ.times("1/60")),
    ("radian radians", _RAD),
    ("deg degree degrees °", _RAD.times(math.tau).times("1/360")),
    ("strain ε", _ONE),
    ("% percent", _ONE.times("1e-2")),
    ("‰ millistrain", _ONE.times("1e-3")),
    ("microstrain microstrains μstrain ustrain με μe ue uε μeps ueps ppm", _ONE.times("1e-6")),
]
_SYMBOLS = [(symbol, unit) for spellings, unit in _SPELLINGS for symbol in spellings.split()]
#: Customary ways to write a dimension that gain or lose an angle without changing the number.
_ALSO = {"Hz": "1/s", "1/s": "rad/s", "N*m/rad": "N*m"}

_QUANTITY = re.compile(r"([-+]?(?:\d+(?:[.,]\d+|\.)?|\.\d+)(?:[eE][-+]?\d+)?)\s*(.*)", re.DOTALL)
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")
_FACTOR = re.compile(
    r"\s*(?P<operator>[*/.-]?)\s*(?:(?P<symbol>[^\W\d_]+|[%‰°\"])|\((?P<group>(?:[^()]|\([^()]*\))+)\))"
    r"(?:\^?(?P<power>-?[1-9])|\^\((?P<bracketed>-?[1-9])\))?"
)
_LONGEST_UNIT = 32


def quantity(value: object, dimension: str) -> float:
    """`value` in the unit `dimension`, in which a bare number is taken to be already."""
    if isinstance(value, bool) or not isinstance(value, str | Real):
        raise ValueError("A number is needed here, with or without a unit.")
    try:
        number = float(value)
    except ValueError:
        number = _with_unit(str(value).strip().replace("−", "-"), dimension)
    except OverflowError:
        number = math.inf
    if not math.isfinite(number):
        raise ValueError("This is not a finite number. Give a finite value.")
    return number


def unit_factor(unit: str, dimension: str) -> float:
    """What a number in `unit` is multiplied by to be in the unit `dimension`."""
    return float(_factor(unit, dimension))


def is_unit(text: str) -> bool:
    """Whether `text` is a unit of any dimension, in any letter case."""
    try:
        return bool(_readings(_powers(text), any_case=True))
    except ValueError:
        return False


def _with_unit(text: str, dimension: str) -> float:
    match = _QUANTITY.fullmatch(text)
    if not match or (re.match(r"[-\d.,']", match[2]) and not match[2].startswith("1/")):
        mend = "Write it like 1200.5 or 2.1e11, with no thousands separator; a unit may follow."
        raise ValueError(f"'{text}' is not a number. {mend}")
    digits, unit = match.groups()
    if _THOUSANDS.fullmatch(digits):
        mend = f"Write {digits.replace(',', '')} or {digits.replace(',', '.')}."
        raise ValueError(f"The comma in '{text}' could mark thousands or decimals. {mend}")
    number = float(digits.replace(",", "."))
    if not unit or math.isinf(number):
        return number
    try:
        return float(Fraction(repr(number)) * _factor(unit, dimension))
    except OverflowError:
        return math.inf


@lru_cache(maxsize=256)
def _factor(unit: str, dimension: str) -> Fraction:
    powers = _powers(unit)
    targets = [_readings(_powers(name))[0] for name in (dimension, _ALSO.get(dimension, dimension))]
    wanted = "a plain number or a percentage" if dimension == "1" else f"a value in {dimension}"
    for any_case in (False, True):
        readings = _readings(powers, any_case)
        factors = {a.size / b.size for a, b in product(readings, targets) if a.powers == b.powers}
        if len(factors) == 1:
            return factors.pop()
        if factors:
            raise ValueError(f"The unit '{unit}' can be read in more than one way. Give {wanted}.")
    for symbol in powers:
        if not _meanings(symbol, any_case=True):
            nearest = suggest(symbol, (known for known, _ in _SYMBOLS if known != "mPa"))
            mend = nearest if nearest.endswith("?") else f"Give {wanted}."
            raise ValueError(f"The unit '{symbol}' is not known. {mend}")
    raise ValueError(f"The unit '{unit}' has the wrong dimension. Give {wanted}, or the like.")


def _powers(unit: str) -> Counter[str]:
    """The power of each symbol in a unit such as `(m/s²)²/Hz`."""
    text = unicodedata.normalize("NFKC", unit).strip().replace("−", "-").replace("**", "^")
    text = re.sub("[·⋅×]", "*", text)
    if text in ("1", "-"):
        return Counter()
    if 0 < len(text) <= _LONGEST_UNIT:
        with suppress(ValueError):
            powers = _parse(text)
            if len(powers) <= 5 and all(abs(power) <= 6 for power in powers.values()):
                return powers
    raise ValueError(f"'{unit}' cannot be read as a unit. Write units like kN, N/mm2 or (m/s2)2/Hz.")


def _parse(text: str) -> Counter[str]:
    powers: Counter[str] = Counter()
    position = int(text.startswith("1/"))
    while position < len(text):
        factor = _FACTOR.match(text, position)
        if not factor:
            raise ValueError(text)
        power = int(factor["power"] or factor["bracketed"] or 1) * (-1 if factor["operator"] == "/" else 1)
        inner = _parse(factor["group"]) if factor["group"] else Counter([factor["symbol"]])
        powers.update({symbol: count * power for symbol, count in inner.items()})
        position = factor.end()
    return powers


def _readings(powers: Counter[str], any_case: bool = False) -> list[_Unit]:
    """Every unit that these symbols could stand for."""
    readings = [_ONE]
    for symbol, power in powers.items():
        readings = [unit * meaning**power for unit in readings for meaning in _meanings(symbol, any_case)]
    return readings


@lru_cache(maxsize=256)
def _meanings(symbol: str, any_case: bool) -> list[_Unit]:
    if not any_case:
        return [unit for known, unit in _SYMBOLS if known == symbol]
    # `mPa` is doubtful as typed, but nobody who writes `mpa` or `MPA` means millipascals.
    return [unit for known, unit in _SYMBOLS if known.lower() == symbol.lower() and known != "mPa"]
