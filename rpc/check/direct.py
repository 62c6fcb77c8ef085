"""Counting P-partitions from the definition, one at a time.

This must stay independent of the plans: no recurrence, no ideals, no series.
"""

from collections import Counter
from graphlib import TopologicalSorter

from rpc.model.spec import Node, Spec


def count(spec: Spec, n: int, terms: int, work: int) -> Counter[tuple[int, int]] | None:
    """How many P-partitions have each (sum, largest part), for sums below `terms`.

    None if that takes more than `work` choices of a part.
    """
    lowers: dict[Node, list[tuple[Node, bool]]] = {node: [] for node in spec.nodes(n)}
    for lower, upper, relation in spec.edges(n):
        lowers[upper].append((lower, relation.strict))
    sorter = TopologicalSorter(
        {v: [u for u, _ in below] for v, below in lowers.items()}
    )
    order = list(sorter.static_order())
    found: Counter[tuple[int, int]] = Counter()
    parts: dict[Node, int] = {}
    # Each entry: how many elements have a part, the last one's part, the sum, the largest.
    stack = [(0, 0, 0, 0)]
    while stack:
        if (work := work - 1) < 0:
            return None
        depth, part, total, largest = stack.pop()
        if depth:
            parts[order[depth - 1]] = part
        if depth == len(order):
            found[total, largest] += 1
            continue
        node = order[depth]
        weight = spec.weights[node.name]
        most = min((parts[u] - gap for u, gap in lowers[node]), default=terms)
        if weight:
            most = min(most, (terms - 1 - total) // weight)
        stack += (
            (depth + 1, part, total + weight * part, max(largest, part))
            for part in range(most + 1)
        )
    return found
