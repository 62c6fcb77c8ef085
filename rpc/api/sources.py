"""Making a Family from a file, from text, or from relations in Python."""

import os
import re
from collections.abc import Hashable, Iterable, Mapping
from pathlib import Path
from typing import Any

from rpc.api.arguments import whole
from rpc.api.family import Family
from rpc.api.poset import Pair, Poset
from rpc.errors import RpcError
from rpc.resources import example_path
from rpc.syntax import parser
from rpc.syntax.source import Source, read_file


def from_source(source: Source, default_name: str) -> Family:
    return Family(parser.parse(source, default_name), source)


def load(path: str | os.PathLike[str]) -> Family:
    """The family in a .pos file."""
    return from_source(read_file(Path(path)), Path(path).stem)


def parse(text: str, name: str = "poset") -> Family:
    """The family in the text of a spec. A `poset` line there overrides `name`."""
    return from_source(Source.of(text, "<string>"), name)


def example(name: str) -> Family:
    """A shipped family, such as "zigzag"."""
    return load(example_path(name))


def from_relations(
    relations: Iterable[tuple[str, str]] = (),
    *,
    block: Iterable[str] = (),
    fixed: Iterable[str] = (),
    strict: Iterable[tuple[str, str]] = (),
    weights: Mapping[str, int] | None = None,
    name: str = "poset",
) -> Family:
    """A family from pairs (lower, upper) with ends as in a spec: ("a[i]", "b[i+1]")."""
    lines = [f"poset {_word(name)}"]
    for keyword, names in (("fixed", fixed), ("block", block)):
        if isinstance(names, str):
            raise RpcError(f"{keyword} must be a list of names, not one string")
        if listed := ", ".join(map(_word, names)):
            lines.append(f"{keyword} {listed}")
    for element, weight in (weights or {}).items():
        lines.append(f"weight {_word(element)} = {whole('a weight', weight, 0)}")
    for sign, pairs in (("<", relations), ("<<", strict)):
        lines += (f"{_word(a)} {sign} {_word(b)}" for a, b in pairs)
    return from_source(Source.of("\n".join(lines) + "\n", "<relations>"), name)


def from_posets(
    block: Any = (),
    links: Iterable[Pair] = (),
    *,
    fixed: Any = (),
    into: Iterable[Pair] = (),
    out: Iterable[Pair] = (),
    name: str = "poset",
) -> Family:
    """A family of the paper's shape, from two posets and three lists of pairs.

    `block` and `fixed` may each be a NetworkX DiGraph, a Sage poset, an rpc.Poset or a
    list of pairs (a, b) with a < b. A pair (a, b) means a[i] < b[i+1] in `links`,
    a < b[1] in `into`, and a[n] < b in `out`.
    """
    inner, outer = _as_poset(block), _as_poset(fixed)
    taken: set[str] = set()
    names = {"block": _names(inner, taken), "fixed": _names(outer, taken)}

    def end(element: Hashable, index: str) -> str:
        kind = "block" if index else "fixed"
        if element not in names[kind]:
            raise RpcError(f"{element!r} is not an element of the {kind} poset")
        return names[kind][element] + index

    kinds = (
        (outer.covers, "", ""),
        (into, "", "[1]"),
        (inner.covers, "[i]", "[i]"),
        (links, "[i]", "[i+1]"),
        (out, "[n]", ""),
    )
    return from_relations(
        [
            (end(a, lower), end(b, upper))
            for pairs, lower, upper in kinds
            for a, b in pairs
        ],
        block=names["block"].values(),
        fixed=names["fixed"].values(),
        name=name,
    )


def _word(text: str) -> str:
    """One name or end, which cannot spill into the rest of the spec."""
    if not isinstance(text, str) or not re.fullmatch(
        r"[^\s,;#<>={}≺≻⋖⋗≪≫＜＞]+(\[[\w +-]+\])?", text
    ):
        raise RpcError(f"{text!r} is not an element", 'write "a", "a[i]" or "a[n-1]"')
    return text


def _as_poset(given: Any) -> Poset:
    if isinstance(given, Poset):
        return given
    if hasattr(given, "cover_relations"):  # Sage
        return Poset(given.cover_relations(), given)
    if hasattr(given, "is_directed"):  # NetworkX
        if not given.is_directed():
            raise RpcError("the graph must be directed, from lower elements to upper")
        return Poset((edge[:2] for edge in given.edges), given)
    return Poset(given)


def _names(poset: Poset, taken: set[str]) -> dict[Hashable, str]:
    """A label that is no name becomes one: (0, 1) gives e_0_1."""
    names = {}
    for element in poset.elements:
        name = str(element)
        if not name.isidentifier():
            name = "_".join(["e", *re.findall("[A-Za-z0-9]+", name)])
        while name in taken:
            name += "_"
        taken.add(name)
        names[element] = name
    return names
