"""How the lines of a text table are cut into cells."""

import csv
import re
from collections import Counter
from collections.abc import Mapping
from pathlib import Path

from lifebounds.errors import bad_input
from lifebounds.formats.tables.cells import is_value
from lifebounds.formats.tables.timestamps import DATE, is_timestamp
from lifebounds.formats.units import is_unit

SPACES = " "
#: A tie goes to the earlier. A single column is read as semicolon-separated, which leaves its name whole.
_DELIMITERS = (";", "\t", "|", ",", SPACES)
_WORD = re.compile(rf'"([^"]*)"|((?:{DATE} +)?\d+:\d\S*(?: [AP]M\b)?(?: (?:UTC|GMT)\b)?|\S+)', re.IGNORECASE | re.ASCII)


def split(line: str, delimiter: str) -> list[str]:
    """The cells of a line, without their quotes and padding."""
    if delimiter == SPACES:
        if '"' in line or ":" in line:
            return [quoted.strip() or bare for quoted, bare in _WORD.findall(line)]
        return line.split()
    cells = line.split(delimiter)
    # An unclosed quote stays in its cell, rather than swallow the cells after it.
    if '"' in line and line.count('"') % 2 == 0 and len(line) < csv.field_size_limit():
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    return [cell.strip() for cell in cells]


def split_names(line: str, width: int) -> list[str]:
    """Cuts a space-separated header, whose names may hold spaces, into `width` cells, or leaves it whole."""
    line = line.strip()
    attempts = [
        re.split(r"\s{2,}|\t", line),
        re.findall(r'"[^"]*"|[^\s\[(]+(?:\s*(?:\[[^\[\]]*\]|\(\S{1,32}\)))?|\S+', line),
        re.findall(r"\[[^\[\]]*\]|\S+", line) if line.startswith(("[", "(")) else [],
        re.split(r"(?<=[\])])\s+", line),
        re.findall(r"(?i)date time\S*|\S+", line),
    ]
    return [cell.strip('"') for cell in next((cells for cells in attempts if len(cells) == width), [line])]


def find_delimiter(lines: Mapping[int, str], path: Path, least_columns: int = 1) -> str:
    """The delimiter of these numbered lines: the one that leaves most digits in sound values."""
    texts = list(lines.values())
    body = texts[len(texts) // 2 :][-50:]

    def merit(delimiter: str) -> tuple[float, int]:
        digits = sum(_sound_digits(split(line, delimiter), delimiter) for line in body)
        widths = Counter(len(split(line, delimiter)) for line in texts[:50])
        return digits, max(widths.values(), default=0)

    delimiter = max(_DELIMITERS, key=merit)
    if delimiter == SPACES and _is_tabbed(texts):
        return "\t"
    if delimiter in ";," and any("," in line for line in body):
        whole = [line for line in body if is_value(line.strip())]
        if len(whole) > 0.7 * len(body):
            # `10:00:00,5` could be a timestamp alone, but nobody records only the time.
            return "," if least_columns > 1 or is_timestamp(whole[-1].strip()) else _one_column_or_two(lines, path)
    return delimiter


def _is_tabbed(texts: list[str]) -> bool:
    """Whether tabs part the header as they part the data, so that the spaces in its names part nothing."""
    cells = split(texts[-1], "\t")
    header = next((row for text in reversed(texts) if not any(map(is_value, row := split(text, "\t")))), [])
    return len(header) == len(cells) > 1 and cells == split(texts[-1], SPACES)


def _sound_digits(cells: list[str], delimiter: str) -> float:
    values = list(filter(is_value, cells))
    digits = sum(map(str.isdigit, "".join(values)))
    # Spaces would otherwise win by cutting the number out of a remark such as `gauge 12`.
    return digits / 2 if delimiter == SPACES and len(values) < len(cells) else digits


def _one_column_or_two(lines: Mapping[int, str], path: Path) -> str:
    """Lines such as `1,5` are two columns, or one with a decimal comma; only evidence may say which."""
    texts = {number: line.strip() for number, line in lines.items()}
    numbers = {number: text for number, text in texts.items() if is_value(text) and not is_timestamp(text)}
    above = [text for number, text in texts.items() if number < next(iter(numbers))]
    names = split(above[-1], ",") if above else []
    two_names = len(names) == 2 and (is_unit(names[0].strip("[]()")) or not is_unit(names[1]))
    has_point = any("." in text for text in numbers.values())
    # No program writes a whole number as 05 or -0.
    one_number = any(re.search(r"^-0,|,0\d", text) for text in numbers.values())
    one_number |= sum("," not in text for text in numbers.values()) > (len(names) != 1)
    if one_number and not two_names:
        return ";"
    if not one_number and (two_names or (has_point and not names)):
        return ","
    line, text = next(((n, text) for n, text in numbers.items() if "," in text), min(numbers.items()))
    mend = "For two columns, add a header such as 'time,stress'; for one, begin the file with 'sep=;'."
    raise bad_input(f"'{text}' could be two columns, or one number with a comma in it.", mend, path, line)
