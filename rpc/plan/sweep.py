"""The cost of the sweep, from a count of the order ideals."""

from collections import defaultdict

from rpc.derive.order import FinishOrder
from rpc.model.graphs import components
from rpc.model.limit import Limit, find_limit
from rpc.model.spec import Edge, Node, Spec
from rpc.plan.fit import fit
from rpc.plan.model import Cost, Growth, Method

_WORK = 400_000
_PASSES = 4  # over a series, for each ideal


def sweep_cost(spec: Spec, order: FinishOrder) -> Cost:
    by_n, by_terms = {}, {}
    for n in (8, 16, 32) if spec.block else (0,):
        if (ideals := count_ideals(spec, order, n)) is None:
            break
        by_n[n] = _PASSES * ideals / (n + 1)
    limit = find_limit(spec)
    if spec.block and isinstance(limit, Limit):
        unit = max(spec.weights.values())
        for terms in (12, 24, 48) if unit <= 4 else ():
            n = limit.enough(terms * unit)
            if (ideals := count_ideals(spec, order, n, terms * unit)) is None:
                break
            by_terms[terms * unit] = _PASSES * ideals / (n + 1)
    ceiling = fit(by_terms)
    return Cost(
        Method.SWEEP,
        fit(by_n) if by_n else Growth(20.0),  # too wide to count: dear, but worth a try
        ceiling if len(by_terms) == 3 and not ceiling.rate else Growth(),
        by_part=1.0,
    )


def count_ideals(spec: Spec, order: FinishOrder, n: int, below: int = 0) -> int | None:
    """The ideals of each component of P_n, summed; None if that is too much work.

    Given `below`, only ideals of smaller weight count.
    """
    nodes, edges = order.nodes(n), spec.edges(n)
    near: dict[Node, list[Edge]] = {node: [] for node in nodes}
    for edge in edges:
        near[edge.lower].append(edge)
        near[edge.upper].append(edge)
    total, work = 0, _WORK
    for part in components(nodes, (edge[:2] for edge in edges)):
        bit = {node: 1 << k for k, node in enumerate(part)}
        # The elements to come that must be in, those that must be out, and the weight.
        counts = {(0, 0, 0): 1}
        for node in part:
            own, weight = bit[node], spec.weights[node.name] if below else 0
            lowers = sum({bit[e.lower] for e in near[node] if bit[e.lower] > own})
            uppers = sum({bit[e.upper] for e in near[node] if bit[e.upper] > own})
            grown: dict[tuple[int, int, int], int] = defaultdict(int)
            for (inside, outside, size), count in counts.items():
                if not (own & inside or uppers & inside):
                    grown[inside, outside & ~own | uppers, size] += count
                if not (own & outside or lowers & outside) and size + weight < (
                    below or 1
                ):
                    grown[inside & ~own | lowers, outside, size + weight] += count
            counts = grown
            work -= len(counts)
            if work < 0:
                return None
        total += sum(counts.values())
    return min(total, 1 << 1000)
