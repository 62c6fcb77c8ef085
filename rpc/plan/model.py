"""A Plan: the methods that generated code may use, and what each should cost."""

from enum import IntEnum
from math import log2
from typing import NamedTuple

from rpc.derive.moves import Policy
from rpc.derive.order import FinishOrder
from rpc.derive.system import System
from rpc.model.limit import Limit, NoLimit
from rpc.model.spec import Spec

UNBOUNDED = 1e9  # a `scale` that stands for no estimate at all


class Method(IntEnum):
    RECURRENCE = 0
    SWEEP = 1
    TRANSFER = 2

    def __str__(self) -> str:
        return self.name.lower()


class Growth(NamedTuple):
    """The function 2^scale * (x + 2)^degree * 2^(rate * x)."""

    scale: float = UNBOUNDED
    degree: float = 0.0
    rate: float = 0.0

    def log2(self, x: int) -> float:
        return self.scale + self.degree * log2(x + 2) + self.rate * x


class Cost(NamedTuple):
    """An estimate of the passes over a series that one copy of the block takes.

    It only picks between methods that give the same answer. Generated code repeats
    `log2` below.
    """

    method: Method
    by_n: Growth
    by_terms: Growth = Growth()  # a ceiling, where truncation hides most of the work
    by_part: float = 0.0  # the degree in the number of values that a part may take

    def log2(self, n: int, terms: int, max_part: int | None = None) -> float:
        if max_part is not None and max_part + 1 < terms:
            values = max_part + 1
        else:
            values = terms if self.method is Method.TRANSFER else 1
        passes = min(self.by_n.log2(n), self.by_terms.log2(terms))
        return passes + self.by_part * log2(max(values, 1))


class Recurrence(NamedTuple):
    system: System
    order: FinishOrder
    policy: Policy
    backward: bool  # whether it starts from copy n


class Factor(NamedTuple):
    """A part of the family that shares no relation with the rest."""

    spec: Spec
    order: FinishOrder
    costs: tuple[Cost, ...]
    recurrence: Recurrence | None


class Plan(NamedTuple):
    spec: Spec
    factors: tuple[Factor, ...]
    limit: Limit | NoLimit
    counting: bool  # it counts linear extensions, and gives no series

    def uses(self, method: Method) -> bool:
        return any(c.method is method for f in self.factors for c in f.costs)
