"""A question for generated code, and what can answer it."""

from collections.abc import Callable
from typing import Literal, NamedTuple, Protocol

LARGEST_MODULUS = 2**62
Progress = Callable[
    [float], None
]  # is told each further share of the work that is done


class Request(NamedTuple):
    question: Literal["series", "table", "rational", "extensions"]
    n: int
    terms: int = 0
    max_part: int | None = None
    mod: int | None = None


class Answer(NamedTuple):
    """A table's rows follow one another. A numerator may have trailing zeros."""

    numbers: list[int]
    denominator: list[int]


class Backend(Protocol):
    def answer(self, request: Request, progress: Progress | None = None) -> Answer: ...

    def bits(self, request: Request) -> int:
        """No exact number in the answer reaches 2^bits in absolute value."""
