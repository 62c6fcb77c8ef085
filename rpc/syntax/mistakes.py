"""What the writer probably meant, where the grammar gives up."""

import re
from difflib import get_close_matches

from lark import UnexpectedInput

from rpc.errors import SpecError, printable
from rpc.syntax.source import Source

INDEX_FORMS = "an index is one of `i`, `i+1`, `i-1`, `1`, `n` or `n-1`, with any number"
_FORMS = {
    "poset": "write `poset NAME`, with letters, digits and `_` in the name",
    "fixed": "write `fixed a, b`: names with commas between them, and no index",
    "block": "write `block a, b`: names with commas between them, and no index",
    "weight": "write `weight a, b = 2`: names with no index, then one whole number",
}


def explain(source: Source, error: UnexpectedInput) -> SpecError:
    line, column = error.line, error.column
    text = source.plain.split("\n")[line - 1].split("#")[0].rstrip()
    column = min(column, len(text) + 1)
    before, rest = text[: column - 1], text[column - 1 :]
    statement = before.rpartition(";")[2]
    match = re.match(r"\w+|[^;]", rest)
    found = match.group() if match else ""
    shown = f"`{printable(found)}`" if found else "the end of the statement"

    def at(start: int, length: int, message: str, fix: str) -> SpecError:
        return SpecError(message, fix, source.span(line, start, length))

    def here(message: str, fix: str) -> SpecError:
        return at(column, len(found), message, fix)

    for opening, closing in ("[]", "{}"):
        start = before.rfind(opening)
        if start > before.rfind(closing) and closing not in rest.split(opening)[0]:
            fix = f"add `{closing}` on the same line"
            return at(start + 1, 1, f"this `{opening}` is never closed", fix)
    if before.rfind("[") > before.rfind("]"):
        return here(f"unexpected {shown} in this index", INDEX_FORMS)

    words = statement.split()
    first = words[0].lower() if words else ""
    if first in _FORMS and not re.search("[<>≪≫]", statement):
        fault = f"cannot go on with {shown}" if found else "is unfinished"
        return here(f"this `{first}` statement {fault}", _FORMS[first])
    if len(words) == 1 and words[0].isidentifier() and found.isidentifier():
        close = get_close_matches(first, _FORMS, n=1)
        fix = "a statement is a relation, or starts with poset, fixed, block or weight"
        return at(
            before.rfind(words[0]) + 1,
            len(words[0]),
            f"unknown keyword `{words[0]}`",
            f"did you mean `{close[0]}`?" if close else fix,
        )
    if rest.startswith(("//", "%", "--", "/*")):
        return here(f"unexpected {shown}", "a comment starts with `#`")
    if found == "=":
        return here("`=` is not a relation", "write `a < b`, or `weight a = 2`")
    if found == "(":
        return here("unexpected `(`", "write an index as `a[i]`, a set as `{a, b}`")

    expected = getattr(error, "expected", None) or getattr(error, "allowed", ())
    last = statement.rstrip()[-1:]
    if "NAME" in expected or not last or last in "<>,{":
        fix = "a name starts with a letter or `_`; a relation reads `a < b`"
        return here(f"expected an element, found {shown}", fix)
    if before.rfind("{") > before.rfind("}"):
        return here(f"expected `,` or `}}`, found {shown}", "write a set as `{a, b}`")
    return here(
        f"expected `<`, `>`, `<<` or `>>`, found {shown}",
        "write `a < b`, or `{a, b} < c` for several elements; "
        "put `,` or a new line between relations",
    )
