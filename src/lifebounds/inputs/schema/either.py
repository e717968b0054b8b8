"""A value with a short and a long form, whose faults are those of the form that was written."""

from functools import cache
from typing import Any

from pydantic import BeforeValidator, TypeAdapter, ValidationInfo


def either(short: Any, long: Any, when: tuple[type, ...]) -> BeforeValidator:
    """Validate as `long` if the value is an instance of `when`, and otherwise as `short`.

    A plain union would report the faults of both forms, under keys that the file does not have.
    """

    @cache
    def adapter(is_long: bool) -> TypeAdapter[Any]:
        return TypeAdapter(long if is_long else short)

    def convert(given: object, info: ValidationInfo) -> Any:
        return adapter(isinstance(given, when)).validate_python(given, context=info.context)

    return BeforeValidator(convert, json_schema_input_type=short | long)
