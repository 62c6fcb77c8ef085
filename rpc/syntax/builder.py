"""A parse tree to a Spec, with every name, index and size checked."""

import unicodedata
from dataclasses import replace
from difflib import get_close_matches
from itertools import product
from typing import Any

from lark import Token, Tree

from rpc import limits
from rpc.errors import Span, SpecError, printable
from rpc.model.spec import Anchor, Element, End, Relation, Spec
from rpc.syntax.mistakes import INDEX_FORMS
from rpc.syntax.source import Source

Branch = Any  # a Lark tree; the grammar gives the types of its children
# For each sign: whether the lower end is on the left, and whether it is strict.
_ORDERS = {
    "<": (True, False),
    ">": (False, False),
    "<<": (True, True),
    "≪": (True, True),
    ">>": (False, True),
    "≫": (False, True),
}


class Builder:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.elements: dict[str, Element] = {}
        self.weighed: dict[str, Span] = {}
        self.relations: list[Relation] = []

    def build(self, tree: Branch, default_name: str) -> Spec:
        def statements(kind: str) -> list[Branch]:
            return [child for child in tree.children if child.data == kind]

        for statement in statements("declaration"):
            self._declare(*statement.children)
        for statement in statements("weight"):
            self._weigh(statement)
        for statement in statements("chain"):
            self._relate(statement.children)
        if not self.elements:
            raise SpecError(
                "the spec is empty: it declares no elements",
                "start with `block a, b` or `fixed a, b`; `rpc example` lists specs",
                self.source.span(1, 1),
            )
        names = [statement.children[1] for statement in statements("poset")]
        if len(names) > 1:
            fix = f"keep only one; the first is on line {names[0].line}"
            raise self._error(names[1], "the poset is named twice", fix)
        return Spec(
            self._name(names[0]) if names else default_name,
            tuple(self.elements.values()),
            tuple(dict.fromkeys(self.relations)),
            self._span(names[0]) if names else None,
        )

    def _span(self, first: Branch, last: Branch = None) -> Span:
        start: Any = first.meta if isinstance(first, Tree) else first
        stop: Any = last.meta if isinstance(last, Tree) else last or start
        length = stop.end_pos - start.start_pos
        return self.source.span(start.line, start.column, length)

    def _error(self, place: Branch, message: str, fix: str) -> SpecError:
        return SpecError(message, fix, self._span(place))

    def _name(self, token: Token) -> str:
        name = unicodedata.normalize("NFC", str(token))
        if not name.isidentifier():
            fix = (
                "a name starts with a letter or `_`, and holds letters, digits and `_`"
            )
            raise self._error(token, f"`{printable(name)}` is not a name", fix)
        return name

    def _element(self, token: Token) -> Element:
        name = self._name(token)
        if name not in self.elements:
            folded = {known.casefold(): known for known in self.elements}
            close = get_close_matches(name.casefold(), folded, n=1)
            fix = f"declare it with `block {name}` or `fixed {name}`"
            fix = f"did you mean `{folded[close[0]]}`?" if close else fix
            raise self._error(token, f"`{name}` is not declared", fix)
        return self.elements[name]

    def _number(self, token: Token, most: int, what: str) -> int:
        digits = token.lstrip("0") or "0"
        if len(digits) > 9 or int(digits) > most:
            message = f"{what} is past the limit of {most:,}"
            raise self._error(token, message, "use a smaller number")
        return int(digits)

    def _declare(self, keyword: Token, *tokens: Token) -> None:
        repeated = keyword.type == "BLOCK"
        most = limits.BLOCK_ELEMENTS if repeated else limits.FIXED_ELEMENTS
        for token in tokens:
            name = self._name(token)
            if name in self.elements and (first := self.elements[name].span):
                fix = f"remove or rename one; the first is on line {first.line}"
                raise self._error(token, f"`{name}` is declared twice", fix)
            if sum(e.repeated == repeated for e in self.elements.values()) == most:
                message = f"more than the limit of {most:,} {keyword.lower()} elements"
                raise self._error(token, message, "declare only one copy, as a block")
            self.elements[name] = Element(name, repeated, span=self._span(token))

    def _weigh(self, statement: Branch) -> None:
        _, *tokens, number = statement.children
        weight = self._number(number, limits.WEIGHT, "this weight")
        if tokens[-1].type == "SIGN" and (sign := tokens.pop()) == "-":
            span = self._span(sign, number)
            raise SpecError("a weight cannot be negative", "use 0 or more", span)
        for token in tokens:
            element, span = self._element(token), self._span(token)
            if first := self.weighed.get(element.name):
                fix = f"keep only one; the first is on line {first.line}"
                raise self._error(token, f"`{element.name}` has two weights", fix)
            self.weighed[element.name] = span
            self.elements[element.name] = replace(element, weight=weight, span=span)

    def _relate(self, chain: list[Any]) -> None:
        for left, sign, right in zip(chain[::2], chain[1::2], chain[2::2]):
            lefts, rights = self._group(left), self._group(right)
            if sign not in _ORDERS:
                raise self._error(
                    sign,
                    f"`{sign}` could mean the order or the parts, "
                    "which run opposite ways",
                    "write `a < b` for a below b in the poset: then a's part >= b's",
                )
            if len(self.relations) + len(lefts) * len(rights) > limits.RELATIONS:
                message = f"more than the limit of {limits.RELATIONS:,} relations"
                raise self._error(sign, message, "leave out those that others imply")
            rising, strict = _ORDERS[sign]
            span = self._span(left, right)
            for a, b in product(lefts, rights):
                lower, upper = _aligned(a, b, span) if rising else _aligned(b, a, span)
                self.relations.append(Relation(lower, upper, strict, span))

    def _group(self, group: Branch) -> list[End]:
        return [self._end(end) for end in group.children if isinstance(end, Tree)]

    def _end(self, end: Branch) -> End:
        element = self._element(end.children[0])
        name, indexed = element.name, len(end.children) > 1
        if element.repeated and not indexed:
            fix = f"write `{name}[i]` for every copy, or `{name}[1]` or `{name}[n]`"
            raise self._error(end, f"block element `{name}` needs an index", fix)
        if indexed and not element.repeated:
            fix = f"write `{name}`, or declare it with `block`"
            raise self._error(end, f"fixed element `{name}` takes no index", fix)
        return End(name, *self._index(end.children[2])) if indexed else End(name)

    def _index(self, index: Branch) -> tuple[Anchor, int]:
        parts = {token.type: token for token in index.children}
        offset = 0
        if "NUMBER" in parts:
            offset = self._number(parts["NUMBER"], limits.REACH, "this index")
            offset *= -1 if parts.get("SIGN") == "-" else 1
        variable = parts.get("NAME", "").lower()
        if variable == "i":
            return Anchor.EVERY, offset
        if variable == "n" and offset <= 0:
            return Anchor.LAST, -offset
        if not variable and offset >= 1:
            return Anchor.FIRST, offset
        if variable in ("", "n"):
            fix = "copies are numbered from 1 to n"
            raise self._error(index, "this copy never exists", fix)
        message = f"unknown index `{printable(parts['NAME'])}`"
        raise self._error(parts["NAME"], message, INDEX_FORMS)


def _aligned(lower: End, upper: End, span: Span) -> tuple[End, End]:
    """Shift i so that the earlier end that uses it has offset 0."""
    moving = [end.offset for end in (lower, upper) if end.anchor is Anchor.EVERY]
    if moving and {lower.anchor, upper.anchor} & {Anchor.FIRST, Anchor.LAST}:
        raise SpecError(
            "one end of this relation uses `i`, and the other names a single copy",
            "use `i` at both ends, or make the single element a fixed one",
            span,
        )
    if moving and max(moving) - min(moving) > limits.REACH:
        message = f"this link reaches past the limit of {limits.REACH} copies"
        raise SpecError(message, "put more elements in a block", span)
    lower, upper = (
        e._replace(offset=e.offset - min(moving)) if e.anchor is Anchor.EVERY else e
        for e in (lower, upper)
    )
    return lower, upper
