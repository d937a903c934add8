"""Settings are dataclasses whose annotations state what is allowed. pydantic checks them."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import fields
from functools import cache
from typing import Any, TypeVar

from pydantic import BeforeValidator, TypeAdapter, ValidationError, ValidationInfo

from ...common.errors import integer, number, refuse_unknown
from ...common.units import blocks_of, byte_count

T = TypeVar("T")


def between(low: float, high: float, name: str = "") -> BeforeValidator:
    return BeforeValidator(lambda value, info: number(name or info.field_name, value, low, high))


def whole(low: int, high: int, name: str = "") -> BeforeValidator:
    return BeforeValidator(lambda value, info: integer(name or info.field_name, value, low, high))


def _in_blocks(value: Any, info: ValidationInfo) -> Any:
    return blocks_of(str(info.field_name), value, **info.context or {})


def _listed(value: Any) -> Any:
    return value if isinstance(value, Iterable) and not isinstance(value, str) else [value]


# Of several validators, the last in an annotation runs first.
DURATION = BeforeValidator(_in_blocks)
ONE_OR_MORE = BeforeValidator(_listed)
SIZE = BeforeValidator(lambda value, info: byte_count(info.field_name, value))

_adapter: Callable[[Any], Any] = cache(TypeAdapter)


def checked(kind: type[T], given: Any, rate: float | None = None, block: int = 1) -> T:
    """Return the dataclass, or raise an error that names the setting. Durations count blocks of this rate."""
    names = [field.name for field in fields(kind)]  # type: ignore[arg-type]
    if isinstance(given, kind):
        given = vars(given)
    if not isinstance(given, Mapping):
        raise ValueError(f"it must be a table of settings, not {given!r}")
    refuse_unknown(given, names)
    present = {key: value for key, value in given.items() if value is not None}
    try:
        return _adapter(kind).validate_python(present, context={"rate": rate, "block": block})  # type: ignore[no-any-return]
    except ValidationError as error:
        raise ValueError(_in_words(error.errors()[0])) from None


def _in_words(error: Mapping[str, Any]) -> str:
    if error["type"] == "value_error":
        return str(error["ctx"]["error"])
    demands = {
        "literal_error": "one of " + error.get("ctx", {}).get("expected", ""),
        "bool_parsing": "true or false",
        "bool_type": "true or false",
        "string_type": "text in quotes",
        "tuple_type": "a list",
    }
    if error["type"] in demands:
        return f"{error['loc'][0]} must be {demands[error['type']]}, not {error['input']!r}"
    return f"{error['loc'][0]}: {error['msg'].lower()}"
