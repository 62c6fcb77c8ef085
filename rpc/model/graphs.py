"""The few graph routines that the other stages share."""

from collections.abc import Hashable, Iterable, Sequence
from graphlib import TopologicalSorter
from typing import TypeVar

V = TypeVar("V", bound=Hashable)


def successors(nodes: Iterable[V], pairs: Iterable[tuple[V, V]]) -> dict[V, list[V]]:
    graph: dict[V, list[V]] = {node: [] for node in nodes}
    for source, target in pairs:
        graph[source].append(target)
    return graph


def reachable(graph: dict[V, list[V]], starts: Iterable[V]) -> dict[V, V | None]:
    """Each node that `starts` lead to, with its parent in a breadth-first search."""
    parents: dict[V, V | None] = dict.fromkeys(starts)
    queue = list(parents)
    for node in queue:
        for target in graph[node]:
            if target not in parents:
                parents[target] = node
                queue.append(target)
    return parents


def components(nodes: Sequence[V], pairs: Iterable[tuple[V, V]]) -> list[list[V]]:
    """The connected components, each in the order of `nodes`."""
    graph = successors(nodes, (p for a, b in pairs for p in ((a, b), (b, a))))
    part_of: dict[V, list[V]] = {}
    parts = []
    for node in nodes:
        if node not in part_of:
            part: list[V] = []
            parts.append(part)
            part_of.update(dict.fromkeys(reachable(graph, [node]), part))
        part_of[node].append(node)
    return parts


def closure(nodes: Sequence[V], pairs: Iterable[tuple[V, V]]) -> list[int]:
    """For each node, the mask of the nodes above it. Raises graphlib.CycleError."""
    index = {node: k for k, node in enumerate(nodes)}
    graph = successors(range(len(nodes)), ((index[a], index[b]) for a, b in pairs))
    above = [0] * len(nodes)
    for k in TopologicalSorter(graph).static_order():
        for upper in graph[k]:
            above[k] |= above[upper] | 1 << upper
    return above
