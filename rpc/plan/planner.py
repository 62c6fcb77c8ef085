"""A Spec to a Plan."""

from itertools import product
from math import log2

from rpc.choices import PLANS, check_choice
from rpc.derive.order import FinishOrder, finish_orders, widths
from rpc.errors import RpcError
from rpc.model.limit import find_limit
from rpc.model.spec import Spec
from rpc.model.transform import factors
from rpc.plan.model import Cost, Factor, Growth, Method, Plan
from rpc.plan.recurrence import recurrence_cost, search
from rpc.plan.sweep import sweep_cost

# Moves allowed to the search: when the sweep is a fair fallback, when it is
# exponential, and when the recurrence is asked for by name.
_BRIEF, _LONG, _ASKED = 2_400, 21_000, 150_000
_WIDEST_TRANSFER = 16
_REQUESTS = list(product((8, 64, 512), (64, 4096, 10**6)))


def make_plan(spec: Spec, choice: str = "auto", counting: bool = False) -> Plan:
    """A plan for counting needs a spec with unit weights and weak relations."""
    check_choice("plan", choice, PLANS)
    if counting and choice == "transfer":
        raise RpcError("the transfer plan cannot count extensions", "leave out --plan")
    parts = tuple(_factor(part, choice, counting) for part in factors(spec))
    return Plan(spec, parts, find_limit(spec), counting)


def _factor(spec: Spec, choice: str, counting: bool) -> Factor:
    order = finish_orders(spec)[0]
    if choice == "transfer":
        return Factor(spec, order, (_transfer_cost(spec, order),), None)
    # Deleting an element whose variable is q^0 would divide by zero.
    singular = 0 in spec.weights.values()
    if choice == "recurrence":
        recurrence = None if singular else search(spec, _ASKED, counting)
        if recurrence is None:
            cause = "singular, as a weight is 0" if singular else "too large to derive"
            raise RpcError(f"the recurrence is {cause}", "leave out --plan")
        cost = recurrence_cost(spec, recurrence.system)
        return Factor(spec, order, (cost,), recurrence)

    costs, recurrence = [sweep_cost(spec, order)], None
    if choice == "auto":
        dear = costs[0].by_n.rate > 0 or costs[0].by_n.scale > 12
        if not singular:
            work, rival = (_LONG, None) if dear else (_BRIEF, costs[0])
            recurrence = search(spec, work, counting, rival)
        if recurrence:
            costs = _useful(spec, recurrence_cost(spec, recurrence.system), costs[0])
        transfer = _transfer_cost(spec, order)
        if not counting and transfer.by_part <= _WIDEST_TRANSFER:
            costs.append(transfer)
    kept = costs[0].method is Method.RECURRENCE
    return Factor(spec, order, tuple(costs), recurrence if kept else None)


def _useful(spec: Spec, recurrence: Cost, sweep: Cost) -> list[Cost]:
    """Both methods only if each is clearly the faster for some request."""
    requests = _REQUESTS if spec.block else [(0, 10**6)]
    leads = [sweep.log2(*request) - recurrence.log2(*request) for request in requests]
    if min(leads) > -1.5:
        return [recurrence]
    return [sweep] if max(leads) < 1.5 else [recurrence, sweep]


def _transfer_cost(spec: Spec, order: FinishOrder) -> Cost:
    """The table has an axis for each live element, and a cell for each of its parts."""
    found = widths(spec, order, spec.head + spec.tail + 2 * spec.reach + 2)
    scale = round(log2(3 * len(spec.block or spec.fixed)), 2)
    return Cost(Method.TRANSFER, Growth(scale), by_part=float(max(found)))
