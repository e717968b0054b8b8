"""What every result shares: it is frozen, and goes to JSON and back without loss."""

import json
import math
from abc import abstractmethod
from html import escape
from typing import Annotated, Any, Literal, TypeAlias

from pydantic import BaseModel, BeforeValidator, ConfigDict

from lifebounds.limits import NEGLIGIBLE_RATE
from lifebounds.version import __version__

SECONDS_PER_YEAR = 365.25 * 86400
_DISPLAY_ROWS = 30

#: A number that may be infinite, which JSON writes as null.
Unbounded: TypeAlias = Annotated[float, BeforeValidator(lambda value: math.inf if value is None else value)]
Row: TypeAlias = dict[str, str | int | float | bool | None]


def life_years(damage_rate: float, miner_sum: float = 1.0) -> float:
    """Years until the damage reaches `miner_sum`."""
    return miner_sum / (damage_rate * SECONDS_PER_YEAR) if damage_rate > NEGLIGIBLE_RATE else math.inf


class Frozen(BaseModel):
    """A part of a result."""

    model_config = ConfigDict(frozen=True, ser_json_inf_nan="null", defer_build=True)


class Result(Frozen):
    """The outcome of one command. Each subclass adds a literal `kind`, by which its JSON is read back."""

    format: Literal[1] = 1
    version: str = __version__
    warnings: tuple[str, ...] = ()

    @abstractmethod
    def rows(self) -> list[Row]:
        """Tidy rows, ready for `pandas.DataFrame`."""

    def to_json(self) -> str:
        """The text that `--json` prints."""
        return self.model_dump_json()

    def to_dict(self) -> dict[str, Any]:
        """The JSON form as Python objects."""
        return json.loads(self.to_json())

    def _repr_html_(self) -> str:
        """The display in Jupyter: every warning, then the first rows."""
        rows = self.rows()
        columns = list(dict.fromkeys(key for row in rows for key in row))
        head = "".join(f"<th>{escape(column)}</th>" for column in columns)
        body = "".join(
            "<tr>" + "".join(f"<td>{_cell(row.get(column))}</td>" for column in columns) + "</tr>"
            for row in rows[:_DISPLAY_ROWS]
        )
        warnings = "".join(f"<p><b>Warning:</b> {escape(warning)}</p>" for warning in self.warnings)
        more = f"<p>{_DISPLAY_ROWS} of {len(rows)} rows; .rows() has all.</p>" * (len(rows) > _DISPLAY_ROWS)
        return f"{warnings}<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>{more}"


def _cell(value: object) -> str:
    if value is None:
        return ""
    return f"{value:.4g}" if isinstance(value, float) else escape(str(value))
