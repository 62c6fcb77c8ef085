"""The errors that rpc raises, and how they read."""

import unicodedata
from typing import Any, NamedTuple


class Span(NamedTuple):
    """A stretch of one line of a spec. Lines and columns count from 1."""

    file: str
    line: int
    column: int
    length: int
    text: str


class RpcError(ValueError):
    """A bad spec or an impossible request, with the fix where one is known."""

    def __init__(self, message: str, fix: str = "") -> None:
        super().__init__(message)
        self.message = message
        self.fix = fix

    def __str__(self) -> str:
        return self.message + (f"\n  = help: {self.fix}" if self.fix else "")

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.message,), self.__dict__


class TooLarge(RpcError):
    """A request that does not fit in memory."""


class SpecError(RpcError):
    """A fault in a spec. It prints with its place and the span underlined."""

    def __init__(self, message: str, fix: str = "", span: Span | None = None) -> None:
        super().__init__(message, fix)
        self._span = span

    def __str__(self) -> str:
        if self._span is None:
            return super().__str__()
        file, line, column, length, text = self._span
        margin = " " * len(str(line))
        before = _visible(text[: column - 1], 60, keep_end=True)
        marked = _visible(text[column - 1 : column - 1 + length], 80)
        after = _visible(text[column - 1 + length :], 60)
        lines = [
            self.message,
            f"{margin}--> {file}:{line}:{column}",
            f"{margin} |",
            f"{line} | {before}{marked}{after}".rstrip(),
            f"{margin} | {' ' * _width(before)}{'^' * max(1, _width(marked))}",
        ]
        if self.fix:
            lines.append(f"{margin} = help: {self.fix}")
        return "\n".join(lines)


def printable(text: str) -> str:
    """`text` with control and invisible characters spelt out, as in `<U+001B>`."""
    return "".join(
        c if c.isprintable() else " " if c.isspace() else f"<U+{ord(c):04X}>"
        for c in text.replace("\t", "    ")
    )


def _visible(text: str, room: int, keep_end: bool = False) -> str:
    if len(text) > room:
        text = "..." + text[-room:] if keep_end else text[:room] + "..."
    return printable(text)


def _width(text: str) -> int:
    """The terminal columns that `text` takes."""
    return sum(
        2 if unicodedata.east_asian_width(c) in "WF" else 1
        for c in text
        if not unicodedata.combining(c)
    )
