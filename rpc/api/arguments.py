"""Checking the numbers in a request."""

import operator
from typing import Any

from rpc import limits
from rpc.errors import RpcError


def whole(name: str, value: Any, least: int, most: int | None = None) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        raise RpcError(f"{name} must be a whole number, not {value!r}") from None
    if number < least:
        raise RpcError(f"{name} must be at least {least}")
    if most is not None and number > most:
        raise RpcError(f"{name} is past the limit of {most:,}", "try a smaller value")
    return number


def optional(name: str, value: Any, least: int) -> int | None:
    return None if value is None else whole(name, value, least)


def length(terms: Any) -> int:
    return whole("terms", terms, 0, limits.TERMS)
