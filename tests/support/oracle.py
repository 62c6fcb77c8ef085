"""Slow, plain answers for a poset given as (weights, edges). No code of rpc's is used."""

from functools import cache
from itertools import product

from support.sketch import linear_extension


def partitions(poset, terms, max_part=None):
    """Every P-partition with a weighted sum below `terms`, and that sum."""
    weights, edges = poset
    order = linear_extension(poset)
    lowers = {v: [(a, strict) for a, b, strict in edges if b == v] for v in order}
    parts = {}

    def extend(k, total):
        if k == len(order):
            yield parts, total
            return
        v = order[k]
        most = min([parts[a] - s for a, s in lowers[v]], default=terms)
        for parts[v] in range(min(most, terms if max_part is None else max_part) + 1):
            if total + weights[v] * parts[v] >= terms:
                break
            yield from extend(k + 1, total + weights[v] * parts[v])

    return extend(0, 0)


def direct_series(poset, terms, max_part=None):
    series = [0] * terms
    for _, total in partitions(poset, terms, max_part):
        series[total] += 1
    return series


def least_sum(poset):
    """The weighted sum of the least P-partition."""
    weights, edges = poset
    parts = {}
    for v in reversed(linear_extension(poset)):
        parts[v] = max((parts[b] + s for a, b, s in edges if a == v), default=0)
    return sum(weights[v] * part for v, part in parts.items())


def long_series(poset, terms):
    """For tiny posets: peel off the set of elements with a positive part, again and again."""
    weights, edges = poset
    subsets = [
        frozenset(v for v, bit in zip(weights, bits) if bit)
        for bits in product((0, 1), repeat=len(weights))
    ]
    ideals = [s for s in subsets if all(a in s for a, b, _ in edges if b in s)]

    @cache
    def on(ideal):
        if not ideal:
            return [1] + [0] * (terms - 1)
        series = [0] * terms
        for inner in ideals:
            zeros = ideal - inner
            if inner < ideal and not any(s and {a, b} <= zeros for a, b, s in edges):
                shift = sum(weights[v] for v in inner)
                for k, c in enumerate(on(inner)[: max(terms - shift, 0)]):
                    series[k + shift] += c
        return over(series, [sum(weights[v] for v in ideal)])

    return on(frozenset(weights))


def extensions(poset):
    weights, edges = poset

    @cache
    def ways(rest):
        free = rest - {b for a, b, _ in edges if a in rest}
        return sum(ways(rest - {v}) for v in free) if rest else 1

    return ways(frozenset(weights))


def over(series, exponents, terms=None):
    """series / prod(1 - q^d)."""
    terms = len(series) if terms is None else terms
    series = (list(series) + [0] * terms)[:terms]
    for d in exponents:
        for k in range(d, terms):
            series[k] += series[k - d]
    return series


def times(series, exponents, sign):
    """series * prod(1 + sign * q^d)."""
    for d in exponents:
        series = [a + sign * b for a, b in zip(series, [0] * d + series)]
    return series
