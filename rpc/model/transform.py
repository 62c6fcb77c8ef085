"""Specs made from other specs."""

from dataclasses import replace
from functools import lru_cache

from rpc.model.graphs import closure, components
from rpc.model.spec import Anchor, Edge, Element, End, Node, Relation, Spec
from rpc.model.summary import TooIntricate, summaries


def mirrored(spec: Spec) -> Spec:
    """The same posets with the copies numbered from the other end."""

    def flip(end: End, span: int) -> End:
        if end.anchor is Anchor.EVERY:
            return end._replace(offset=span - end.offset)
        if end.anchor is Anchor.FIRST:
            return End(end.name, Anchor.LAST, end.offset - 1)
        if end.anchor is Anchor.LAST:
            return End(end.name, Anchor.FIRST, end.offset + 1)
        return end

    relations = []
    for r in spec.relations:
        span = max(r.lower.offset, r.upper.offset)
        relations.append(Relation(flip(r.lower, span), flip(r.upper, span), r.strict))
    return replace(spec, relations=tuple(relations))


def factors(spec: Spec) -> list[Spec]:
    """The parts that share no relation. f is the product of theirs."""
    pairs = ((r.lower.name, r.upper.name) for r in spec.relations)
    return [spec.restricted(set(p)) for p in components(list(spec.weights), pairs)]


def plain(spec: Spec) -> Spec:
    """The same order, with unit weights and no strict relation."""
    return replace(
        spec,
        elements=tuple(replace(e, weight=1) for e in spec.elements),
        relations=tuple(dict.fromkeys(Relation(*r.ends) for r in spec.relations)),
    )


def with_ceiling(spec: Spec) -> Spec:
    """The spec whose coefficient of q^m counts the P-partitions with parts <= m.

    A new least element carries all the weight, and its part is m.
    """
    ceiling = End("_" * (max(map(len, spec.weights)) + 1))
    bounds = tuple(
        Relation(ceiling, End(e.name, Anchor.EVERY if e.repeated else Anchor.FIXED))
        for e in spec.elements
    )
    elements = tuple(replace(e, weight=0) for e in spec.elements)
    return replace(
        spec,
        elements=(Element(ceiling.name, repeated=False), *elements),
        relations=spec.relations + bounds,
    )


@lru_cache(maxsize=8)  # the planner asks again for each candidate
def without_implied(spec: Spec) -> tuple[Spec, int]:
    """A spec with fewer relations, and an n from which it gives the same P_n.

    Only weak relations go, and only those that a longer path implies.
    """
    implied = _implied_links(spec)
    since = 0
    if any(not r.repeats and not r.strict for r in spec.relations):
        try:
            history = list(summaries(spec))
        except TooIntricate:
            history = []
        if history:
            found = {s.n: _implied(s.ports, s.pairs, s.once) for s in history}
            lasting = set.intersection(
                *(found[n] for n in found if n >= (history[-1].repeats or 0))
            )
            since = max((n + 1 for n in found if not lasting <= found[n]), default=0)
            implied |= lasting
    kept = tuple(r for r in spec.relations if r not in implied)
    return replace(spec, relations=kept), since


def _implied_links(spec: Spec) -> set[Relation]:
    """The links that other links imply within the copies that they span."""
    links = replace(spec, relations=tuple(r for r in spec.relations if r.is_link))
    implied: set[Relation] = set()
    for span in {max(r.lower.offset, r.upper.offset) for r in links.relations}:
        edges = links.edges(span + 1)
        widest = [e for e in edges if abs(e.lower.copy - e.upper.copy) == span]
        pairs = [(e.lower, e.upper) for e in edges]
        implied |= _implied(links.nodes(span + 1), pairs, widest)
    return implied


def _implied(
    nodes: list[Node], pairs: list[tuple[Node, Node]], edges: list[Edge]
) -> set[Relation]:
    """The relations of the weak `edges` that have an element between their ends."""
    pairs = pairs + [(e.lower, e.upper) for e in edges]
    above = closure(nodes, pairs)
    index = {node: k for k, node in enumerate(nodes)}
    beyond = dict.fromkeys(nodes, 0)
    for lower, upper in pairs:
        beyond[lower] |= above[index[upper]]
    return {
        relation
        for lower, upper, relation in edges
        if not relation.strict and beyond[lower] >> index[upper] & 1
    }
