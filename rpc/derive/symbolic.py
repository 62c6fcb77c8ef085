"""The formulas that people read: the paper's block-by-block system, and f_P(x)."""

from typing import NamedTuple

from rpc.derive.budget import Budget, OverBudget
from rpc.derive.compose import Call, Composer, Helper, Value
from rpc.derive.fraction import variable
from rpc.derive.moves import Policy
from rpc.derive.order import finish_orders
from rpc.derive.phase import Rules
from rpc.derive.state import State
from rpc.derive.system import derive, single
from rpc.errors import RpcError
from rpc.model.spec import Node, Spec

WORK = 30_000
MOST_VARIABLES = 300
_CLOSING_WORK = 200  # for one initial value; a longer fraction would be unreadable
# Variable 0 is q. Variable 1 is z, which marks the elements of weight 0. Then x1, x2...
FIRST_X = 2


class Formula(NamedTuple):
    value: Value
    helpers: tuple[Helper, ...]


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

    composer = Composer(FIRST_X, Budget(work))
    try:
        rules = Rules(Policy(patient=True), measure, composer.budget)
        system = derive(spec, finish_orders(spec)[0], rules)
        entries = [(k, len(state.names)) for k, state in enumerate(system.states)]
        start = composer.calls(system.head, (0, 0))
        periods = tuple(composer.calls(system.period, entry) for entry in entries)
    except OverBudget:
        raise RpcError(
            f"the recurrence system of {spec.name} is too large to write out",
            "`rpc series` and `rpc rational` do not need it",
        ) from None
    small = tuple(composer.values(p, [(0, 0)], _CLOSING_WORK)[0] for p in system.small)
    initial = composer.values(system.tail, entries, _CLOSING_WORK)
    helpers = tuple(composer.helpers)
    return Equations(
        system.states, system.lead, small, start, periods, initial, helpers
    )


def multivariate(spec: Spec, n: int, work: int = WORK // 3) -> Formula:
    """f_(P_n)(x), in lowest terms if `work` is enough for that, and otherwise in steps.

    Variable k belongs to `spec.nodes(n)[k]`. Those of the helpers come after them.
    """
    composer = Composer(spec.size(n), Budget(WORK))
    try:
        if spec.size(n) > MOST_VARIABLES:
            raise OverBudget
        index = {node: variable(k) for k, node in enumerate(spec.nodes(n))}
        rules = Rules(Policy(patient=True), index.__getitem__, composer.budget)
        phase = single(spec, finish_orders(spec)[0], n, rules)
    except OverBudget:
        raise RpcError(
            f"f_P(x) in {spec.size(n):,} variables is too large to write out",
            "try a smaller poset, or `rpc rational` for one variable",
        ) from None
    # A monomial's size, and so the cost of each operation, grows with the variables.
    (value,) = composer.values(phase, [(0, 0)], work // (1 + spec.size(n) // 20))
    return Formula(value, tuple(composer.helpers))
