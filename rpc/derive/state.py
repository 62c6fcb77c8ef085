"""A state: the small poset that is left where elements have been summed out.

Each vertex has one variable. It stands for the live elements glued into it, which
still have relations to come, or for finished ones, which have none and go unnamed.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from rpc.bits import mask_of, members
from rpc.model.spec import Node

GONE = -1
Names = tuple[Node, ...]
Into = tuple[int, ...]  # for each old vertex, the new one that takes its variable
Order = tuple[int, int, bool]  # lower vertex, upper vertex, strict


class State(NamedTuple):
    names: tuple[Names, ...] = ()
    above: tuple[int, ...] = ()  # masks, transitively closed
    strictly_above: tuple[int, ...] = ()

    @staticmethod
    def of(nodes: Sequence[Node], orders: Iterable[Order]) -> "State":
        """The poset on `nodes`, in their order. The relations must hold no cycle."""
        state = State().grown(nodes).closed(orders)
        assert state is not None
        return state

    def is_below(self, a: int, b: int) -> bool:
        return bool(self.above[a] >> b & 1)

    def is_strict(self, a: int, b: int) -> bool:
        return bool(self.strictly_above[a] >> b & 1)

    def uppers(self, a: int) -> list[int]:
        """The covers of a, and any strict relation that they do not imply."""
        weak = strict = 0
        for b in members(self.above[a]):
            weak |= self.above[b]
            strict |= self.above[b] if self.is_strict(a, b) else self.strictly_above[b]
        return list(members(self.above[a] & ~weak | self.strictly_above[a] & ~strict))

    def orders(self) -> list[Order]:
        """The fewest relations that imply the rest."""
        return [
            (a, b, self.is_strict(a, b))
            for a in range(len(self.names))
            for b in self.uppers(a)
        ]

    def grown(self, nodes: Sequence[Node]) -> "State":
        """With new, unrelated vertices at the end."""
        blank = (0,) * len(nodes)
        names = self.names + tuple((node,) for node in nodes)
        return State(names, self.above + blank, self.strictly_above + blank)

    def renamed(self, rename: Callable[[Node], Node | None]) -> "State":
        """With each name replaced, or forgotten where `rename` gives None."""
        names = tuple(tuple(filter(None, map(rename, group))) for group in self.names)
        return self._replace(names=names)

    def constrained(self, orders: Iterable[Order]) -> "tuple[State, Into] | None":
        """With more relations, or None if no P-partition meets them.

        A cycle of weak relations forces equal parts, so its vertices are glued.
        """
        state = self.closed(orders)
        return None if state is None else state.canonical()

    def closed(self, orders: Iterable[Order]) -> "State | None":
        """The same, with the vertices left as they are."""
        above, strict = list(self.above), list(self.strictly_above)
        for a, b, is_strict in orders:
            onward, strict_onward = above[b] | 1 << b, strict[b]
            if (onward if is_strict else strict_onward) >> a & 1:
                return None
            for u, mask in enumerate(above):
                if u == a or mask >> a & 1:
                    above[u] |= onward
                    gap = is_strict or strict[u] >> a & 1
                    strict[u] |= onward if gap else strict_onward
        return State(self.names, tuple(above), tuple(strict))

    def canonical(self, without: int = GONE) -> "tuple[State, Into]":
        """With cycles glued, one vertex left out, and the rest in a standard order."""
        groups: dict[int, list[int]] = {}
        for v, mask in enumerate(self.above):
            if v != without:
                groups.setdefault((mask | 1 << v) & ~_bit(without), []).append(v)
        labels = {
            mask: tuple(sorted(name for v in group for name in self.names[v]))
            for mask, group in groups.items()
        }

        def rank(mask: int) -> tuple[Names, int, list[Names]]:
            if labels[mask]:
                return labels[mask], 0, []
            return (), -mask.bit_count(), sorted(self.names[v] for v in members(mask))

        ordered = sorted(groups, key=rank)
        into = [GONE] * len(self.names)
        for k, mask in enumerate(ordered):
            for v in groups[mask]:
                into[v] = k

        def carried(masks: tuple[int, ...]) -> tuple[int, ...]:
            return tuple(
                mask_of(
                    into[v] for v in members(masks[groups[mask][0]] & ~_bit(without))
                )
                & ~(1 << k)
                for k, mask in enumerate(ordered)
            )

        names = tuple(labels[mask] for mask in ordered)
        state = State(names, carried(self.above), carried(self.strictly_above))
        return state, tuple(into)


def _bit(vertex: int) -> int:
    return 0 if vertex == GONE else 1 << vertex
