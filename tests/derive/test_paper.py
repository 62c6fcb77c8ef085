"""Du and Hou's examples and printed recurrences."""

from fractions import Fraction
from itertools import accumulate, permutations
from math import prod
from operator import mul

import pytest
from sympy import Rational, cancel, symbols

import rpc
from rpc import Poset
from rpc.derive.symbolic import WORK, multivariate
from support.sketch import seeds, valid_sketch

DIAMOND = Poset([(1, 2), (1, 3), (2, 4), (3, 4)])
x1, x2, x3, x4 = symbols("x_1:5")
DIAMOND_FORMULA = (1 - x1**2 * x2 * x3) / prod(
    1 - m for m in (x1, x1 * x2, x1 * x3, x1 * x2 * x3, x1 * x2 * x3 * x4)
)
POINT = [Fraction(1, p) for p in (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37)]


def stanley(relations, values):
    """f_P at a point, as a sum over linear extensions. Elements are 1, 2, ..."""
    natural = next(_extensions(relations, len(values)))
    total = 0
    for order in _extensions(relations, len(values)):
        term = prefix = Fraction(1)
        for a, b in zip(order, (*order[1:], None)):
            prefix *= values[a - 1]
            descent = b is not None and natural.index(a) > natural.index(b)
            term *= (prefix if descent else 1) / (1 - prefix)
        total += term
    return total


def _extensions(relations, size):
    for order in permutations(range(1, size + 1)):
        if all(order.index(a) < order.index(b) for a, b in relations):
            yield order


def f(relations, *values):
    """rpc's f_P(x) at a point."""
    poset = Poset(relations, range(1, len(values) + 1))
    point = {poset.variable(k): Rational(x) for k, x in enumerate(values, 1)}
    return poset.generating_function().xreplace(point)


def test_the_diamond_formula():
    assert DIAMOND.generating_function() == DIAMOND_FORMULA
    assert rpc.example("diamond").multivariate().format().split("\n") == [
        "f_P(x) = (1 - x1^2*x2*x3) / ((1 - x1)*(1 - x1*x2)*(1 - x1*x3)"
        "*(1 - x1*x2*x3)*(1 - x1*x2*x3*x4))",
        "where x1 marks a, x2 marks b, x3 marks c, x4 marks d",
    ]


def test_deletion_in_example_2_2():
    g, h = rpc.deletion(DIAMOND, 2)
    assert g.poset == h.poset == Poset([(1, 3), (3, 4)])
    assert (g.coefficient, g.substitution) == (1 / (1 - x2), {1: x1, 3: x3, 4: x2 * x4})
    assert (h.coefficient, h.substitution) == (
        -x2 / (1 - x2),
        {1: x1 * x2, 3: x3, 4: x4},
    )
    assert cancel(g.to_sympy() + h.to_sympy() - DIAMOND_FORMULA) == 0


@pytest.mark.parametrize("element, count", [(1, 1), (2, 2), (3, 2), (4, 1)])
def test_all_four_cases_of_deletion(element, count):
    terms = rpc.deletion(Poset([(1, 2), (2, 3)], [4]), element)
    chain = 1 / ((1 - x1) * (1 - x1 * x2) * (1 - x1 * x2 * x3) * (1 - x4))
    assert len(terms) == count
    assert cancel(sum(term.to_sympy() for term in terms) - chain) == 0


def test_extensions_in_example_2_3():
    poset = Poset([(1, k) for k in (2, 3, 4)] + [(k, 5) for k in (2, 3, 4)])
    one, two = frozenset({2}), frozenset({2, 3})
    assert rpc.partially_linear_extension(poset, {2}, {2, 3, 4}) == Poset(
        [(1, 3), (1, 4), (3, one), (4, one), (one, 5)]
    )
    assert rpc.partially_linear_extension(poset, {2, 3}, {2, 3, 4}) == Poset(
        [(1, 4), (4, two), (two, 5)]
    )
    terms = rpc.extension_terms(poset, [2, 3, 4])
    point = {poset.variable(k): Rational(POINT[k - 1]) for k in range(1, 6)}
    assert len(terms) == 7
    assert sum(t.to_sympy().xreplace(point) for t in terms) == stanley(
        poset.covers, POINT[:5]
    )


def test_extension_in_example_2_5():
    poset = Poset([(1, 3), (1, 4), (2, 3), (2, 4)])
    first, second, both = rpc.extension_terms(poset, [1, 2])
    one, glued = frozenset({1}), frozenset({1, 2})
    assert [t.coefficient for t in (first, second, both)] == [1, 1, -1]
    assert first.poset == Poset([(2, one), (one, 3), (one, 4)])
    assert both.poset == Poset([(glued, 3), (glued, 4)])
    assert both.substitution[glued] == x1 * x2


def test_ordinal_sum_in_example_3_1():
    p, q = Poset(elements=[1, 2]), Poset([(3, 4)])
    found = rpc.partially_ordinal_sum(p, q, [(1, 4), (2, 3), (2, 4)])
    assert set(found.covers) == {(1, 4), (2, 3), (3, 4)}
    assert rpc.partially_ordinal_sum(p, q, []) == Poset([(3, 4)], [1, 2])
    assert ((0, 4), (1, 3)) in rpc.partially_ordinal_sum(q, q, [(4, 3)]).covers


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: rpc.deletion(DIAMOND, 1), "not removable"),
        (lambda: rpc.deletion(DIAMOND, 9), "not an element"),
        (lambda: rpc.extension_terms(DIAMOND, [1, 2]), "comparable"),
        (lambda: rpc.partially_linear_extension(DIAMOND, [], [2, 3]), "non-empty"),
        (lambda: Poset([(1, 2), (2, 1)]), "cycle"),
    ],
)
def test_misuse(call, message):
    with pytest.raises(rpc.RpcError, match=message):
        call()


def zigzag(n):
    return [(2 * k, 2 * k + d) for k in range(1, n + 1) for d in (-1, 1)][:-1]


def three_rowed(n, first=1):
    tops = range(first, first + 3 * n, 3)
    return [(m, m + d) for m in tops for d in (1, 2)] + [
        (m + d, m + d + 3) for m in tops[:-1] for d in (1, 2)
    ]


def double_diagonal(n):
    levels = [[1], *([2 * k, 2 * k + 1] for k in range(1, n)), [2 * n]]
    return [(a, b) for low, high in zip(levels, levels[1:]) for a in low for b in high]


@pytest.mark.parametrize("n", [2, 3, 4])
def test_the_zigzag_recurrence(n):
    q, a, b = POINT[:3]

    def z(n, *x):
        return f(zigzag(n), *x, *[q] * (2 * n - 2))

    assert z(1, a, b) == 1 / ((1 - b) * (1 - a * b))
    assert z(n, a, b) == z(n - 1, q * b, q) / ((1 - a) * (1 - b)) - a * z(
        n - 1, q * a * b, q
    ) / ((1 - a) * (1 - a * b))


def test_the_three_rowed_recurrences():
    n = 2
    q, a, b, c, d = POINT[:5]

    def big_q(n, *x):
        return f([(1, 3), (1, 4), *three_rowed(n, 2)], *x, *[q] * (3 * n - 3))

    def four_terms(a, b, c):
        return (
            big_q(n - 1, a, q, q * b, q * c)
            - b * big_q(n - 1, a * b, q, q, q * c)
            - c * big_q(n - 1, a * c, q, q * b, q)
            + b * c * big_q(n - 1, a * b * c, q, q, q)
        ) / ((1 - b) * (1 - c))

    assert f(three_rowed(n), a, b, c, *[q] * (3 * n - 3)) == four_terms(a, b, c)
    scale = (1 - a * b) / ((1 - a) * (1 - b))
    assert big_q(n, a, b, c, d) == scale * four_terms(a * b, c, d)
    assert big_q(1, a, b, c, d) == (1 - a**2 * b**2 * c * d) / prod(
        1 - m for m in (a, b, a * b * c, a * b * d, a * b * c * d)
    )


@pytest.mark.parametrize("n", [2, 3, 5])
def test_the_double_diagonal_recurrence(n):
    a, b, c, *rest = POINT[: 2 * n]
    scale = (1 - a**2 * b * c) / ((1 - a) * (1 - a * b) * (1 - a * c))
    smaller = f(double_diagonal(n - 1), a * b * c, *rest)
    assert f(double_diagonal(n), a, b, c, *rest) == scale * smaller


@pytest.mark.parametrize("work", [WORK, 0], ids=["closed", "in steps"])
@pytest.mark.parametrize("seed", seeds(20))
def test_multivariate_against_linear_extensions(seed, work):
    sketch = valid_sketch(5000 + seed)
    n = (6 - len(sketch.fixed)) // max(len(sketch.block), 1)
    sketch.relations = [(a, b, False) for a, b, _ in sketch.relations]
    weights, edges = sketch.poset(n)
    spec = rpc.parse(sketch.text())._spec
    result = rpc.Multivariate(spec.nodes(n), multivariate(spec, n, work))
    number = {name: int(x[1:]) for x, name in result.variables.items()}
    label = {(v, k): number[f"{v}[{k}]" if k else v] for v, k in weights}
    point = dict(zip(symbols(list(result.variables)), map(Rational, POINT)))
    expected = stanley([(label[a], label[b]) for a, b, _ in edges], POINT[: len(label)])
    assert result.to_sympy().xreplace(point) == expected


def test_the_double_diagonal_comes_out_as_a_product():
    x = symbols("x_1:15")
    expected = 1 / (1 - prod(x[:-1])) / (1 - prod(x))
    for k in range(1, 13, 2):  # by the paper's recurrence
        a, b, c = prod(x[:k]), x[k], x[k + 1]
        expected *= (1 - a**2 * b * c) / ((1 - a) * (1 - a * b) * (1 - a * c))
    assert Poset(double_diagonal(7), range(1, 15)).generating_function() == expected


def test_the_empty_poset_and_a_long_block():
    assert Poset().generating_function() == 1
    names = [f"a{k}" for k in range(40)]
    chain = " < ".join(f"{name}[i]" for name in names)
    family = rpc.parse(f"block {', '.join(names)}\n{chain} < a0[i+1]")
    prefixes = accumulate(symbols("x1:41"), mul)
    assert family.multivariate(1).to_sympy() == 1 / prod(1 - m for m in prefixes)
    assert "F1(m - 1; q^40*x1)" in family.recurrence().format()


def test_multivariate_with_a_strict_relation_that_no_labelling_gives():
    a, b, c = symbols("x1:4")
    found = rpc.parse("fixed a, b, c\na < b < c, a << c").multivariate().to_sympy()
    weak = 1 / ((1 - a) * (1 - a * b) * (1 - a * b * c))
    assert cancel(found - weak + 1 / (1 - a * b * c)) == 0
