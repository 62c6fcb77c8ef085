"""A Plan in words, for `rpc compile --explain`."""

from math import log2, log10

from rpc.model.limit import Limit
from rpc.plan.model import Cost, Factor, Method, Plan

_SAMPLES = ((10, 100), (100, 1_000), (100, 100_000), (1_000, 10_000))


def explain(plan: Plan) -> str:
    lines = [f"Plan for {plan.spec.name}"]
    for number, factor in enumerate(plan.factors, 1):
        lines += ["", f"Factor {number}: {', '.join(factor.spec.weights)}"]
        lines += [f"  {c.method}: {_describe(factor, c)}" for c in factor.costs]
        lines += ["", "  Estimated additions of coefficients; * marks the choice"]
        names = "".join(f"{c.method!s:>12} " for c in factor.costs)
        lines.append(f"  {'n':>6} {'terms':>8}{names}".rstrip())
        for n, terms in _SAMPLES if factor.spec.block else ((0, 100), (0, 100_000)):
            logs = [c.log2(n, terms) + log2((n + 1) * terms) for c in factor.costs]
            cells = (f"{_power(x):>12}{'*' if x == min(logs) else ' '}" for x in logs)
            lines.append(f"  {n:>6} {terms:>8}{''.join(cells)}".rstrip())
    if not isinstance(plan.limit, Limit):
        lines += ["", f"Limit: {plan.limit.reason}"]
    elif plan.spec.block:
        lines += ["", f"Limit: n = {plan.limit.formula()} is enough"]
    return "\n".join(lines)


def _describe(factor: Factor, cost: Cost) -> str:
    if cost.method is Method.TRANSFER:
        return f"a table over the parts of {cost.by_part:.0f} live element(s)"
    if cost.method is Method.RECURRENCE and factor.recurrence:
        system, order, policy, backward = factor.recurrence
        return (
            f"{len(system.states)} state(s), {len(system.period)} step(s) a copy, "
            f"from copy {'n down' if backward else '1 up'}, "
            f"finishing {', '.join(order.block or order.early)}; "
            f"extends {'finished' if policy.patient else 'live'} elements "
            f"by {policy.ties.value}"
        )
    _, degree, rate = cost.by_n
    growth = f"{2**rate:.1f}^n" if rate else f"n^{degree + 1:.1f}"
    return f"order ideals grow like {growth}" if factor.spec.block else "order ideals"


def _power(bits: float) -> str:
    exponent, mantissa = divmod(bits * log10(2), 1)
    return f"{min(10**mantissa, 9.9):.1f}e{exponent:.0f}"
