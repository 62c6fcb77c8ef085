"""What is claimed for every n, against explicit posets."""

import random

import pytest

import rpc
from rpc.model.limit import Limit, find_limit
from rpc.model.transform import factors, mirrored, without_implied
from support import oracle
from support.sketch import Sketch, any_sketch, linear_extension, seeds, valid_sketch


@pytest.mark.parametrize("seed", seeds(8))
def test_faults_are_found_at_the_least_n(seed):
    rng = random.Random(seed)
    for _ in range(40):
        sketch = any_sketch(rng)
        fault = sketch.fault()
        if fault is None:
            assert rpc.parse(sketch.text()).name == "sample"
            continue
        with pytest.raises(rpc.SpecError, match=fault[0]) as caught:
            rpc.parse(sketch.text())
        if sketch.block:
            assert f"when n = {fault[1]}" in caught.value.message, sketch.text()


@pytest.mark.parametrize(
    "text, n",
    [
        # Forward by 7 and back by 5 first return after 7 + 5 copies.
        ("block a\na[i] < a[i+7]\na[i+5] < a[i]", 12),
        # Strides of 7, 9 and 11 lead from copy 1 to copy n together when 693 | n - 1.
        (
            "block a, b, c\na[i] < a[i+7], b[i+9] < b[i], c[i] < c[i+11]\n"
            "a[n] < b[n], b[2] < c[2], c[n] < a[1]",
            # n = 1 mod 7, and n = 2 mod 9 and mod 11.
            next(n for n in range(2, 999) if (n % 7, n % 9, n % 11) == (1, 2, 2)),
        ),
        ("block a\na[1] < a[n]", 1),
    ],
)
def test_a_late_cycle_is_found(text, n):
    with pytest.raises(rpc.SpecError, match=f"cycle when n = {n}:"):
        rpc.parse(text)


def check_limit(sketch, terms=3):
    limit = find_limit(rpc.parse(sketch.text())._spec)
    if isinstance(limit, Limit):
        n = limit.enough(terms)
        module = rpc.parse(sketch.text()).module()
        module._enough = lambda terms: 10**9  # or it would take the claim on trust
        rows = [module.series(k, terms) for k in (n, n + 1, n + 2, n + 3, 2 * n + 1)]
        assert all(row == rows[0] for row in rows), sketch.text()
    elif "no limit" in limit.reason:
        module = rpc.parse(sketch.text()).module()
        terms = 3 * sum(sketch.weights.values()) + 8
        assert module.series(12, terms, max_part=3) != module.series(
            14, terms, max_part=3
        ), sketch.text()
    return limit


def light_part(sketch, n, terms):
    """The weight at or below each element where that is under `terms`; None if the
    lower end of a strict relation is not among them, so that the series is 0."""
    weights, edges = poset = sketch.poset(n)
    below = {v: {v} for v in weights}
    lowers = {v: [] for v in weights}
    for a, b, _ in edges:
        lowers[b].append(a)
    light = {}
    for v in linear_extension(poset):
        if all(a in light for a in lowers[v]):
            below[v].update(*(below[a] for a in lowers[v]))
            if (weight := sum(weights[u] for u in below[v])) < terms:
                light[v] = weight
    sources = {a for a, _, strict in edges if strict}
    if sources - light.keys():
        return None
    if sum(weights[v] for v in set().union(*map(below.get, sources))) >= terms:
        return None
    return sorted((name, weight) for (name, _), weight in light.items())


@pytest.mark.parametrize("seed", seeds(4))
def test_the_n_for_many_terms_is_enough(seed):
    for sketch in map(valid_sketch, range(7000 + 30 * seed, 7030 + 30 * seed)):
        limit = find_limit(rpc.parse(sketch.text())._spec)
        if isinstance(limit, Limit):
            n = limit.enough(150)
            first, *others = (light_part(sketch, n + k, 150) for k in (0, 1, 2, 61))
            assert others == [first] * 3, sketch.text()


@pytest.mark.parametrize("seed", seeds(40))
def test_random_limits(seed):
    limit = check_limit(valid_sketch(4000 + seed))
    assert isinstance(limit, Limit) or "[i]" in limit.reason


@pytest.mark.parametrize(
    "fixed, weights, relations",
    [
        ([], {"a": 1, "b": 2}, "a[i] a[i+1], b[i+2] b[i]"),  # grows from both ends
        (["t"], {"a": 1, "b": 1, "t": 1}, "a[i] a[i+1], a[n] t, t b[i]"),
        ([], {"a": 1, "z": 0}, "a[i] a[i+1], a[n] z[n], z[i+1] z[i]"),
    ],
)
def test_limits_that_come_by_way_of_the_ends(fixed, weights, relations):
    pairs = [(*pair.split(), False) for pair in relations.split(", ")]
    sketch = Sketch(fixed, [v for v in weights if v not in fixed], weights, pairs)
    assert isinstance(check_limit(sketch), Limit)
    expected = oracle.direct_series(sketch.poset(16), 5)
    assert rpc.parse(sketch.text()).module().limit(5) == expected


def test_a_strict_link_makes_the_limit_zero():
    assert rpc.example("secant").module().limit(30) == [0] * 30


@pytest.mark.parametrize("name", ["zigzag", "crown", "three_rowed"])
def test_no_limit_says_why(name):
    family = rpc.example(name)
    for limit in (family.limit, family.module().limit):
        with pytest.raises(ValueError, match="no limit: the weight below"):
            limit(5)


def test_a_relation_implied_only_for_odd_n_is_kept():
    text = "fixed s, t\nblock a\ns < a[1], a[n] < t, s < t\na[i] < a[i+{}]"
    lean, since = without_implied(rpc.parse(text.format(1))._spec)
    assert (len(lean.relations), since) == (3, 1)
    assert len(without_implied(rpc.parse(text.format(2))._spec)[0].relations) == 4


def test_mirroring_twice_changes_nothing():
    for seed in range(30):
        spec = rpc.parse(valid_sketch(seed).text())._spec
        assert mirrored(mirrored(spec)) == spec


def test_a_disconnected_family_splits():
    assert [len(part.block) for part in factors(rpc.example("broken1")._spec)] == [3, 3]
