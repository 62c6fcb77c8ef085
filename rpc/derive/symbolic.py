"""Composing steps symbolically: the paper's block-by-block system, and f_P(x)."""

from collections import defaultdict
from sys import maxsize
from typing import NamedTuple

from rpc.derive.budget import Budget, OverBudget
from rpc.derive.fraction import ONE, ZERO, Fraction, total, variable
from rpc.derive.moves import Policy
from rpc.derive.order import finish_orders
from rpc.derive.phase import Phase, Rules
from rpc.derive.state import GONE, State
from rpc.derive.system import derive, single
from rpc.errors import RpcError
from rpc.model.spec import Node, Spec

WORK = 30_000
MOST_VARIABLES = 300
_CLOSING_WORK = 200  # past this, one fraction would be too long to read
# Variable 0 is q. Variable 1 is z, which marks the elements of weight 0. Then x1, x2...
FIRST_X = 2


class Call(NamedTuple):
    """coefficient * F_state(arguments), where each argument is a monomial."""

    coefficient: Fraction
    state: int
    arguments: tuple[int, ...]


class Value(NamedTuple):
    """The constant plus the calls, whose `state` is the number of a helper."""

    constant: Fraction
    calls: tuple[Call, ...] = ()


class Helper(NamedTuple):
    """One step of a value that is too long to write as one fraction."""

    arity: int
    value: Value


class Equations(NamedTuple):
    """With m = n - lead and F_k(m) standing for state k with m copies to come:

    f_(P_n) = small[n] if n < len(small), and the sum of `start` at m otherwise;
    F_k(m) = initial[k] if m = len(small) - lead, and the sum of rules[k] at m - 1
    otherwise.
    """

    states: tuple[State, ...]
    lead: int
    small: tuple[Value, ...]
    start: tuple[Call, ...]
    rules: tuple[tuple[Call, ...], ...]
    initial: tuple[Value, ...]
    helpers: tuple[Helper, ...]


def equations(spec: Spec, work: int = WORK) -> Equations:
    def measure(node: Node) -> int:
        return spec.weights[node.name] or variable(1)

    budget = Budget(work)
    try:
        rules = Rules(Policy(patient=True), measure, budget)
        system = derive(spec, finish_orders(spec)[0], rules)
        entries = [(k, len(state.names)) for k, state in enumerate(system.states)]
        start = _compose(system.head, 0, 0, budget)
        periods = tuple(_compose(system.period, *entry, budget) for entry in entries)
    except OverBudget:
        raise RpcError(
            f"the recurrence system of {spec.name} is too large to write out",
            "`rpc series` and `rpc rational` do not need it",
        ) from None
    helpers: list[Helper] = []
    small = tuple(_values(p, [(0, 0)], budget, helpers)[0] for p in system.small)
    initial = _values(system.tail, entries, budget, helpers)
    return Equations(
        system.states, system.lead, small, start, periods, initial, tuple(helpers)
    )


def multivariate(spec: Spec, n: int) -> Fraction:
    """f_(P_n)(x) in lowest terms. Variable k belongs to `spec.nodes(n)[k]`."""
    budget = Budget(WORK)
    try:
        if spec.size(n) > MOST_VARIABLES:
            raise OverBudget
        index = {node: variable(k) for k, node in enumerate(spec.nodes(n))}
        rules = Rules(Policy(patient=True), index.__getitem__, budget)
        return _closed(single(spec, finish_orders(spec)[0], n, rules), 0, 0, budget)
    except OverBudget:
        raise RpcError(
            f"f_P(x) in {spec.size(n):,} variables is too large to write out",
            "try a smaller poset, or `rpc rational` for one variable",
        ) from None


def _values(
    phase: Phase, entries: list[tuple[int, int]], budget: Budget, helpers: list[Helper]
) -> tuple[Value, ...]:
    """The value at each (step, arity) of a phase that ends in the empty poset.

    It is one fraction if that is cheap. If not, the steps after it join `helpers`.
    """
    numbers: dict[tuple[int, int], int] = {}
    queue: list[tuple[int, int]] = []
    first = len(helpers)

    def stepwise(index: int, arity: int) -> Value:
        # Exit 0 stays the empty poset, and exit k + 1 stands for helper k.
        terms = []
        for term in phase[index].terms:
            if term.target >= 0:
                key = term.target, len(term.gains)
                if key not in numbers:
                    numbers[key] = first + len(queue)
                    queue.append(key)
                term = term._replace(target=~(numbers[key] + 1))
            terms.append(term)
        step = phase[index]._replace(terms=tuple(terms))
        calls = _compose((step,), 0, arity, Budget(maxsize))
        return Value(
            next((c.coefficient for c in calls if not c.state), ZERO),
            tuple(c._replace(state=c.state - 1) for c in calls if c.state),
        )

    values = []
    for entry in entries:
        share = Budget(allowed := min(_CLOSING_WORK, budget.left))
        try:
            values.append(Value(_closed(phase, *entry, share)))
        except OverBudget:
            values.append(stepwise(*entry))
        budget.left -= allowed - share.left
    for index, arity in queue:  # grows until no step is new
        helpers.append(Helper(arity, stepwise(index, arity)))
    return tuple(values)


def _closed(phase: Phase, entry: int, arity: int, budget: Budget) -> Fraction:
    """The value of a phase that ends in the empty poset."""
    calls = _compose(phase, entry, arity, budget)
    return total([call.coefficient for call in calls], budget)


def _compose(phase: Phase, entry: int, arity: int, budget: Budget) -> tuple[Call, ...]:
    pending: dict[int, dict[tuple[int, ...], list[Fraction]]]
    pending = defaultdict(lambda: defaultdict(list))
    pending[entry][tuple(variable(FIRST_X + k) for k in range(arity))] = [ONE]
    for index, (deleted, terms) in enumerate(phase):
        for arguments, parts in pending.pop(index, {}).items():
            budget.spend(1)
            fraction, x = total(parts, budget), 0
            if not fraction.numerator:
                continue
            if deleted != GONE:
                x = arguments[deleted]
                fraction = fraction.over(x)
            for target, into, gains, shift, sign in terms:
                images = list(gains)
                for j, monomial in zip(into, arguments):
                    if j != GONE:
                        images[j] += monomial
                pending[target][tuple(images)].append(fraction.times(sign, shift * x))
    calls = (
        Call(total(parts, budget), ~target, arguments)
        for target in sorted(pending, reverse=True)
        for arguments, parts in pending[target].items()
    )
    return tuple(call for call in calls if call.coefficient.numerator)
