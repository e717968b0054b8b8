"""The corners of JSON that a YAML 1.1 parser refuses, rewritten so that one parser serves both formats."""

import json
import re

#: A string, with the space and the colon that follow a key; or a comma or a tab between values.
_TOKEN = re.compile(r'("(?:[^"\\]|\\.)*+")(?:(\s*):)?|[,\t]')
_UNSAFE = re.compile(r"[^ !#-\[\]-~]")


def json_as_yaml(text: str) -> str | None:
    """The same data on the same lines, as YAML; None if `text` is not valid JSON."""
    try:
        json.loads(text)
    except (ValueError, RecursionError):
        return None
    return _TOKEN.sub(_rewrite, text)


def _rewrite(token: re.Match[str]) -> str:
    string, before_colon = token.groups()
    if string is None:
        return token[0].strip() + " "
    # JSON writes a rare character as a surrogate pair, and YAML as one escape. Half a pair means nothing.
    characters = json.loads(string).encode(errors="replace").decode()
    escaped = _UNSAFE.sub(lambda character: f"\\U{ord(character[0]):08x}", characters)
    # YAML wants a key's colon on the key's line.
    return f'"{escaped}"' if before_colon is None else f'"{escaped}": ' + "\n" * before_colon.count("\n")
