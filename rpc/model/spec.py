"""A family of posets P_0, P_1, ...: fixed elements and n copies of a block."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

from rpc.errors import Span


class Anchor(IntEnum):
    """What an index counts from. Generated code uses these numbers."""

    FIXED = 0  # x
    EVERY = 1  # x[i + offset]
    FIRST = 2  # x[offset]
    LAST = 3  # x[n - offset]


class Node(NamedTuple):
    """An element of one P_n. A fixed element has copy 0."""

    copy: int
    name: str

    def __str__(self) -> str:
        return f"{self.name}[{self.copy}]" if self.copy else self.name


class End(NamedTuple):
    """One side of a relation."""

    name: str
    anchor: Anchor = Anchor.FIXED
    offset: int = 0

    def node(self, i: int, n: int) -> Node | None:
        """The element of P_n that this names, if it exists."""
        if self.anchor is Anchor.FIXED:
            return Node(0, self.name)
        copy = (i + self.offset, self.offset, n - self.offset)[self.anchor - 1]
        return Node(copy, self.name) if 1 <= copy <= n else None

    def __str__(self) -> str:
        k = self.offset
        index = ("", f"[i+{k}]" if k else "[i]", f"[{k}]", f"[n-{k}]" if k else "[n]")
        return self.name + index[self.anchor]


@dataclass(frozen=True)
class Element:
    name: str
    repeated: bool
    weight: int = 1
    span: Span | None = field(default=None, compare=False, repr=False)


@dataclass(frozen=True)
class Relation:
    """lower < upper, so that the part at `lower` is the larger.

    Of the ends that use i, the earlier has offset 0.
    """

    lower: End
    upper: End
    strict: bool = False
    span: Span | None = field(default=None, compare=False, repr=False)

    @property
    def ends(self) -> tuple[End, End]:
        return self.lower, self.upper

    @property
    def repeats(self) -> bool:
        """Whether it holds for every i, and not just once."""
        return Anchor.EVERY in (self.lower.anchor, self.upper.anchor)

    @property
    def is_link(self) -> bool:
        """Whether both ends use i."""
        return self.lower.anchor is self.upper.anchor is Anchor.EVERY

    def edge(self, i: int, n: int) -> "Edge | None":
        lower, upper = self.lower.node(i, n), self.upper.node(i, n)
        return Edge(lower, upper, self) if lower and upper else None

    def __str__(self) -> str:
        return f"{self.lower} {'<<' if self.strict else '<'} {self.upper}"


class Edge(NamedTuple):
    """One instance of a relation in one P_n."""

    lower: Node
    upper: Node
    relation: Relation


@dataclass(frozen=True)
class Spec:
    name: str
    elements: tuple[Element, ...]
    relations: tuple[Relation, ...]
    name_span: Span | None = field(default=None, compare=False, repr=False)

    @cached_property
    def fixed(self) -> tuple[str, ...]:
        return tuple(e.name for e in self.elements if not e.repeated)

    @cached_property
    def block(self) -> tuple[str, ...]:
        return tuple(e.name for e in self.elements if e.repeated)

    @cached_property
    def weights(self) -> dict[str, int]:
        return {e.name: e.weight for e in self.elements}

    @cached_property
    def reach(self) -> int:
        """How many copies the longest link spans."""
        return max(self._offsets(Anchor.EVERY), default=0)

    @cached_property
    def head(self) -> int:
        """How many leading copies `x[k]` singles out."""
        return max(self._offsets(Anchor.FIRST), default=0)

    @cached_property
    def tail(self) -> int:
        """How many trailing copies `x[n-k]` singles out."""
        return max(self._offsets(Anchor.LAST), default=-1) + 1

    def _offsets(self, anchor: Anchor) -> Iterator[int]:
        return (e.offset for r in self.relations for e in r.ends if e.anchor is anchor)

    def size(self, n: int) -> int:
        return len(self.fixed) + n * len(self.block)

    def total_weight(self, n: int) -> int:
        return sum(e.weight * (n if e.repeated else 1) for e in self.elements)

    def nodes(self, n: int) -> list[Node]:
        copies = range(1, n + 1 if self.block else 1)
        return [Node(0, name) for name in self.fixed] + [
            Node(copy, name) for copy in copies for name in self.block
        ]

    def edges(self, n: int) -> list[Edge]:
        return [
            edge
            for relation in self.relations
            for i in (range(1, n + 1) if relation.repeats else (0,))
            if (edge := relation.edge(i, n))
        ]

    def restricted(self, names: Collection[str]) -> "Spec":
        """The spec on some of the elements, with the relations among them."""
        return replace(
            self,
            elements=tuple(e for e in self.elements if e.name in names),
            relations=tuple(
                r for r in self.relations if all(e.name in names for e in r.ends)
            ),
        )

    def text(self) -> str:
        """The spec in the .pos language."""
        lines = [f"poset {self.name}"] if self.name.isidentifier() else []
        for keyword, names in (("fixed", self.fixed), ("block", self.block)):
            if names:
                lines.append(f"{keyword} {', '.join(names)}")
        for weight in sorted(set(self.weights.values()) - {1}):
            chosen = (name for name, w in self.weights.items() if w == weight)
            lines.append(f"weight {', '.join(chosen)} = {weight}")
        if self.relations:
            lines += ["", *map(str, self.relations)]
        return "\n".join(lines) + "\n"
