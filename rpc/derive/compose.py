"""Composing the steps of a phase into formulas."""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from sys import maxsize
from typing import NamedTuple

from rpc.derive.budget import Budget, OverBudget
from rpc.derive.fraction import ONE, ZERO, Fraction, total, variable
from rpc.derive.phase import Phase, Step, Term
from rpc.derive.state import GONE

Arguments = tuple[int, ...]  # monomials
_Place = tuple[int, int]  # a step, and how many variables it has
_END = ~0, 0  # the empty poset


class Call(NamedTuple):
    """coefficient * F_state(arguments)."""

    coefficient: Fraction
    state: int
    arguments: Arguments


class Value(NamedTuple):
    """The constant plus the calls, whose `state` is the number of a helper."""

    constant: Fraction
    calls: tuple[Call, ...] = ()


class Helper(NamedTuple):
    """One step of a value that is too long for one fraction. It calls later helpers."""

    arity: int
    value: Value


class Composer:
    """A step's own variables are numbered from `first`."""

    def __init__(self, first: int, budget: Budget) -> None:
        self.first, self.budget = first, budget
        self.helpers: list[Helper] = []

    def calls(self, phase: Phase, place: _Place) -> tuple[Call, ...]:
        """The step at `place`, in terms of the phase's exits. Raises OverBudget."""
        pending: dict[int, dict[Arguments, list[Fraction]]]
        pending = defaultdict(lambda: defaultdict(list))
        pending[place[0]][self._own(place)] = [ONE]
        for index, step in enumerate(phase):
            for arguments, parts in pending.pop(index, {}).items():
                self.budget.spend(1)
                fraction = total(parts, self.budget)
                for term in step.terms if fraction.numerator else ():
                    images = term.images(arguments)
                    pending[term.target][images].append(
                        _scaled(fraction, step, term, arguments)
                    )
        calls = (
            Call(total(parts, self.budget), ~target, arguments)
            for target in sorted(pending, reverse=True)
            for arguments, parts in pending[target].items()
        )
        return tuple(call for call in calls if call.coefficient.numerator)

    def values(
        self, phase: Phase, places: Sequence[_Place], work: int
    ) -> tuple[Value, ...]:
        """The value at each place of a phase that ends in the empty poset.

        It is one fraction if `work` is enough. If not, the steps after it become helpers.
        """
        closed = {_END: ONE}
        for place in places:
            share = Budget(allowed := min(work, self.budget.left))
            with suppress(OverBudget):
                self._close(phase, place, closed, share)
            self.budget.left -= allowed - share.left
        later = _after(phase, [place for place in places if place not in closed])
        numbers = {place: k for k, place in enumerate(later, len(self.helpers))}
        self.helpers += (Helper(p[1], self._step(phase, p, numbers)) for p in later)
        return tuple(
            Value(closed[p]) if p in closed else self._step(phase, p, numbers)
            for p in places
        )

    def _close(
        self,
        phase: Phase,
        start: _Place,
        closed: dict[_Place, Fraction],
        budget: Budget,
    ) -> None:
        """Working backward, each sum is a whole generating function, so most cancels."""
        for place in reversed([start, *_after(phase, [start])]):
            if place not in closed:
                step, own, parts = phase[place[0]], self._own(place), []
                for term in step.terms:
                    known = closed[_target(term)]
                    budget.spend(1 + len(known.numerator) // 200)
                    known = known.substituted(self.first, term.images(own))
                    parts.append(_scaled(known, step, term, own))
                closed[place] = total(parts, budget)

    def _step(self, phase: Phase, place: _Place, numbers: dict[_Place, int]) -> Value:
        step, own = phase[place[0]], self._own(place)
        parts = defaultdict(list)
        for term in step.terms:
            parts[_target(term), term.images(own)].append(_scaled(ONE, step, term, own))
        sums = {key: total(found, Budget(maxsize)) for key, found in parts.items()}
        constant = sums.pop((_END, ()), ZERO)
        calls = (Call(c, numbers[to], images) for (to, images), c in sums.items())
        return Value(
            constant, tuple(call for call in calls if call.coefficient.numerator)
        )

    def _own(self, place: _Place) -> Arguments:
        return tuple(variable(self.first + k) for k in range(place[1]))


def _target(term: Term) -> _Place:
    return term.target, len(term.gains)


def _scaled(f: Fraction, step: Step, term: Term, arguments: Arguments) -> Fraction:
    """f times the term's coefficient."""
    if step.deleted == GONE:
        return f.times(term.sign, 0)
    x = arguments[step.deleted]
    return f.times(term.sign, term.shift * x).over(x)


def _after(phase: Phase, places: Sequence[_Place]) -> list[_Place]:
    """All the steps that the places lead to, in order."""
    queue, found = list(places), {_END}
    for index, _ in queue:  # grows until no step is new
        new = set(map(_target, phase[index].terms)) - found
        queue += new
        found |= new
    return sorted(found - {_END})
