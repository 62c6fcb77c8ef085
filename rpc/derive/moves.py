"""The two transformations on a state, and which to apply next."""

from collections.abc import Sequence
from enum import Enum, IntEnum
from itertools import combinations
from typing import NamedTuple

from rpc.derive.state import Into, Order, State
from rpc.model.graphs import components


class Shift(IntEnum):
    """The power of the deleted variable x that a term of a deletion carries."""

    NONE = 0
    ONCE = 1
    CAP = 2  # x^(K+1) when parts are at most K; the term is absent otherwise


class Ties(Enum):
    """How an extension on a and b counts the P-partitions where their parts agree."""

    GLUE = "f[a<b] + f[b<a] - f[a=b]"
    STRICT = "f[a<b] + f[b<<a]"
    IGNORE = "f[a<b] + f[b<a]"  # exact for volumes, where ties have measure 0


class Policy(NamedTuple):
    """`patient` is the paper's way: it extends finished elements only, and keeps those
    that it cannot delete yet. Otherwise live elements are extended too, so that each
    element is deleted as soon as it is finished."""

    patient: bool
    ties: Ties = Ties.GLUE


class Branch(NamedTuple):
    sign: int
    state: State
    into: Into
    shift: Shift = Shift.NONE


class Move(NamedTuple):
    """f(state) is the sum of the branches, over 1 - x_deleted if there is a deletion."""

    deleted: int | None
    branches: list[Branch]


def deletion(state: State, v: int, lower: int | None, upper: int | None) -> Move:
    """Theorem 2.1: sum the part of v between those of its only neighbours."""
    rest, into = state.canonical(without=v)

    def joined(other: int | None) -> Into:
        return into if other is None else (*into[:v], into[other], *into[v + 1 :])

    least = Shift(upper is not None and state.is_strict(v, upper))
    past = Shift.CAP if lower is None else Shift(not state.is_strict(lower, v))
    return Move(
        v,
        [Branch(1, rest, joined(upper), least), Branch(-1, rest, joined(lower), past)],
    )


def glued_over(glued: Sequence[int], antichain: Sequence[int]) -> list[Order]:
    """The relations that make P(M, A) of Theorem 2.4: all of A lies below all of M."""
    return [(a, m, False) for m in glued for a in antichain if a != m]


def extension(state: State, a: int, b: int, ties: Ties) -> Move:
    """Split on how the parts of a and b compare."""
    cases: list[tuple[int, list[Order]]]
    if state.is_below(b, a):
        a, b = b, a
    equal = glued_over((a, b), (a, b))
    if state.is_below(a, b):
        cases = [(1, [(a, b, True)]), (1, equal)]
    else:
        cases = [(1, [(a, b, False)]), (1, [(b, a, ties is Ties.STRICT)])]
        if ties is Ties.GLUE:
            cases.append((-1, equal))
    results = ((sign, state.constrained(orders)) for sign, orders in cases)
    return Move(None, [Branch(sign, *result) for sign, result in results if result])


def next_move(state: State, policy: Policy) -> Move | None:
    """A move towards deleting the finished vertices, or None if there is none."""
    vertices = range(len(state.names))
    finished = [v for v in vertices if not state.names[v]]
    if not finished:
        return None
    uppers = [state.uppers(v) for v in vertices]
    lowers = {v: [u for u in vertices if v in uppers[u]] for v in finished}
    removable = [v for v in finished if len(lowers[v]) <= 1 and len(uppers[v]) <= 1]
    if removable:
        # A minimal element leaves one term where any other leaves two.
        v = min(removable, key=lambda v: (len(lowers[v]), len(uppers[v])))
        return deletion(
            state, v, min(lowers[v], default=None), min(uppers[v], default=None)
        )

    finished.sort(key=lambda v: len(lowers[v]) + len(uppers[v]))
    pairs = [
        pair
        for v in finished
        for side in (uppers[v], lowers[v])
        for pair in combinations(side, 2)
    ]
    if policy.patient:
        # Making each component's finished vertices a chain bounds their number.
        edges = ((a, b) for a in vertices for b in uppers[a])
        pairs += (
            (a, b)
            for part in components(vertices, edges)
            for a, b in combinations(part, 2)
            if not state.is_below(a, b) and not state.is_below(b, a)
        )
        pairs = [(a, b) for a, b in pairs if a in lowers and b in lowers]
    for a, b in pairs:
        # Two neighbours on one side are incomparable, or weakly ordered.
        if not state.is_strict(a, b) and not state.is_strict(b, a):
            return extension(state, a, b, policy.ties)
    return None
