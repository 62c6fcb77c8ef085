"""Checking the numbers in a request."""

import operator
from typing import Any

from rpc import limits
from rpc.errors import RpcError
from rpc.model.spec import Spec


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


def copies(spec: Spec, n: Any) -> int:
    """n may be left out where there is no block, and then makes no difference."""
    if n is None and spec.block:
        raise RpcError(f"{spec.name} has a block, so it needs n, the number of copies")
    number = whole("n", 0 if n is None else n, 0, limits.COPIES)
    return number if spec.block else 0


def length(terms: Any) -> int:
    return whole("terms", terms, 0, limits.TERMS)
