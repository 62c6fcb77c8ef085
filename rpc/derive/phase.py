"""Running every state through a list of stages, and recording the moves as steps."""

from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

from rpc.derive.budget import MOST_LIVE, Budget, OverBudget
from rpc.derive.moves import Branch, Policy, Shift, Ties, next_move
from rpc.derive.schedule import Stage
from rpc.derive.state import GONE, Into, State
from rpc.model.spec import Node


class Term(NamedTuple):
    """sign * x^shift * f_target(y). y_j is q^gains[j] times the x_i with into[i] = j."""

    target: int  # a later step, or ~k for exit k of the phase
    into: Into
    gains: tuple[int, ...]
    shift: Shift = Shift.NONE
    sign: int = 1

    def images(self, x: tuple[int, ...]) -> tuple[int, ...]:
        """The exponents of the y, from those of the x."""
        sums = list(self.gains)
        for j, exponent in zip(self.into, x):
            if j != GONE:
                sums[j] += exponent
        return tuple(sums)


class Step(NamedTuple):
    """f_step(x) = (sum of the terms) / (1 - x), where x is the deleted variable."""

    deleted: int  # GONE where the step only branches, and does not divide
    terms: tuple[Term, ...]


Phase = tuple[Step, ...]  # step k is entry k, and terms only lead forward
_Routes = list[Term]


class Rules(NamedTuple):
    policy: Policy
    measure: Callable[[Node], int]  # the exponent that an element brings
    budget: Budget
    capped: bool = False  # keep the terms that bounded parts need


class PhaseBuilder:
    """`leave` names the exit for a state, and says how its variables are reordered."""

    def __init__(
        self,
        stages: list[Stage],
        rules: Rules,
        leave: Callable[[State], tuple[int, Into]],
    ) -> None:
        self.stages, self.rules, self.leave = stages, rules, leave
        self.entries: list[int] = []
        self.steps: list[Step] = []
        self.ranks: list[tuple[int, int]] = []
        self.waiting: list[tuple[int, int, list[Branch]]] = []
        self.entered: dict[tuple[int, State], _Routes] = {}
        self.settled: dict[tuple[int, State], _Routes] = {}

    def add_entry(self, state: State, into: Into = ()) -> None:
        """`into` says where the entry's variables are in `state`."""
        routes = _after(Branch(1, state, into), self._open(0, state))
        self.entries.append(self._new_step(-1, 0, Step(GONE, tuple(routes))))
        while self.waiting:
            index, k, branches = self.waiting.pop()
            terms = tuple(self._follow(k, branches))
            self.steps[index] = self.steps[index]._replace(terms=terms)

    def phase(self) -> Phase:
        """The steps in order, with those that do the same merged."""
        entries = set(self.entries)
        order = sorted(range(len(self.steps)), key=self.ranks.__getitem__, reverse=True)
        place: dict[int, int] = {}
        known: dict[Step, int] = {}
        steps: list[Step] = []
        for index in order:
            deleted, terms = self.steps[index]
            moved = [t._replace(target=place.get(t.target, t.target)) for t in terms]
            step = Step(deleted, tuple(_collected(moved)))
            if index in entries or step not in known:
                known[step] = len(steps)
                steps.append(step)
            place[index] = known[step]
        # Entries go first and in their own order; the rest were listed backwards.
        final = [place[index] for index in self.entries]
        final += range(len(steps) - len(final) - 1, -1, -1)
        place = {old: new for new, old in enumerate(final)}
        return tuple(
            Step(
                steps[k].deleted,
                tuple(
                    t._replace(target=place.get(t.target, t.target))
                    for t in steps[k].terms
                ),
            )
            for k in final
        )

    def _new_step(self, k: int, size: int, step: Step) -> int:
        self.steps.append(step)
        self.ranks.append((k, -size))
        return len(self.steps) - 1

    def _enter(self, k: int, state: State) -> _Routes:
        """Where stage k fans out, a step of its own lets equal keys merge first."""
        if (k, state) not in self.entered:
            routes = self._open(k, state)
            if len(routes) > 1:
                index = self._new_step(k, MOST_LIVE + 1, Step(GONE, tuple(routes)))
                routes = [_straight(index, state)]
            self.entered[k, state] = routes
        return self.entered[k, state]

    def _open(self, k: int, state: State) -> _Routes:
        if k == len(self.stages):
            exit_index, into = self.leave(state)
            return [Term(~exit_index, into, (0,) * len(into))]
        arriving, facts, finishing = self.stages[k]
        grown = state.grown(arriving)
        if len(grown.names) > MOST_LIVE:
            raise OverBudget
        self.rules.budget.spend(1)
        vertex = {name: v for v, group in enumerate(grown.names) for name in group}
        result = grown.renamed(lambda v: None if v in finishing else v).constrained(
            (vertex[a], vertex[b], strict) for a, b, strict in facts
        )
        if result is None:
            return []
        routes = []
        for term in self._follow(k, [Branch(1, *result)], len(grown.names)):
            gains = list(term.gains)
            for node, j in zip(arriving, term.into[len(state.names) :]):
                gains[j] += self.rules.measure(node)
            into = term.into[: len(state.names)]
            routes.append(term._replace(into=into, gains=tuple(gains)))
        return _collected(routes)

    def _settle(self, k: int, state: State) -> _Routes:
        """The routes from `state`, through extensions, to the next deletions."""
        if (k, state) not in self.settled:
            move = next_move(state, self.rules.policy)
            size = len(state.names)
            if move is None:
                routes = self._enter(k + 1, state)
            elif move.deleted is None:
                routes = self._follow(k, move.branches, size)
            else:
                index = self._new_step(k, size, Step(move.deleted, ()))
                self.waiting.append((index, k, move.branches))
                routes = [_straight(index, state)]
            self.rules.budget.spend(1 + len(routes) // 4)
            self.settled[k, state] = routes
        return self.settled[k, state]

    def _follow(self, k: int, branches: list[Branch], size: int = 0) -> _Routes:
        """A branch with fewer than `size` vertices has glued some, which is a tie."""
        least = size if self.rules.policy.ties is Ties.IGNORE else 0
        return _collected(
            [
                route
                for branch in branches
                if self.rules.capped or branch.shift is not Shift.CAP
                if len(branch.state.names) >= least
                for route in _after(branch, self._settle(k, branch.state))
            ]
        )


def _straight(target: int, state: State) -> Term:
    size = len(state.names)
    return Term(target, tuple(range(size)), (0,) * size)


def _after(branch: Branch, routes: _Routes) -> _Routes:
    return [
        Term(
            route.target,
            tuple(GONE if j == GONE else route.into[j] for j in branch.into),
            route.gains,
            branch.shift,
            branch.sign * route.sign,
        )
        for route in routes
    ]


def _collected(terms: _Routes) -> _Routes:
    """Cancel opposite terms. Equal ones stay apart, so that every sign is 1 or -1."""
    if len(terms) < 2:
        return terms
    total: Counter[Term] = Counter()
    for term in terms:
        total[term._replace(sign=1)] += term.sign
    return [
        term._replace(sign=1 if count > 0 else -1)
        for term, count in total.items()
        for _ in range(abs(count))
    ]
