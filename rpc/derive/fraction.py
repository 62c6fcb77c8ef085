"""Rational functions whose denominators are products of binomials 1 - monomial.

A monomial is one integer with a field of bits for each variable's exponent, so that
multiplying monomials is adding integers.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cache
from operator import mul
from typing import NamedTuple

from rpc.derive.budget import Budget

FIELD = 48
_MASK = (1 << FIELD) - 1
Polynomial = dict[int, int]


def variable(index: int) -> int:
    return 1 << FIELD * index


def exponents(monomial: int, count: int) -> tuple[int, ...]:
    return tuple(monomial >> FIELD * k & _MASK for k in range(count))


class Fraction(NamedTuple):
    numerator: Polynomial
    denominator: Counter[int]  # m, for each factor 1 - m

    def times(self, sign: int, monomial: int) -> "Fraction":
        shifted = {m + monomial: sign * c for m, c in self.numerator.items()}
        return Fraction(shifted, self.denominator)

    def over(self, monomial: int) -> "Fraction":
        """Divided by 1 - monomial."""
        return Fraction(self.numerator, self.denominator + Counter([monomial]))

    def substituted(self, first: int, images: Sequence[int]) -> "Fraction":
        """The variables from `first` on are replaced by the monomials `images`."""
        shift = FIELD * first

        @cache
        def change(high: int) -> int:
            return sum(map(mul, exponents(high, len(images)), images)) - (high << shift)

        numerator: Polynomial = defaultdict(int)
        for m, c in self.numerator.items():
            numerator[m + change(m >> shift)] += c
        return Fraction(
            {m: c for m, c in numerator.items() if c},
            Counter(m + change(m >> shift) for m in self.denominator.elements()),
        )


ZERO = Fraction({}, Counter())
ONE = Fraction({0: 1}, Counter())


def total(fractions: list[Fraction], budget: Budget) -> Fraction:
    """The sum, with every binomial that divides the numerator cancelled."""
    denominator: Counter[int] = Counter()
    for fraction in fractions:
        denominator |= fraction.denominator
    numerator: Polynomial = {}
    for part, own in fractions:
        for monomial in (denominator - own).elements():
            part = _plus(part, {m + monomial: -c for m, c in part.items()})
            budget.spend(len(part) // 200)
        numerator = _plus(numerator, part)
    for monomial in sorted(denominator.elements()):
        budget.spend(len(numerator) // 200)
        quotient = _quotient(numerator, monomial, budget)
        if quotient is not None:
            numerator = quotient
            denominator[monomial] -= 1
    return Fraction(numerator, +denominator)


def factored(polynomial: Polynomial, count: int) -> tuple[int, list[int], Polynomial]:
    """A monomial, some m and a rest, with polynomial = monomial * prod(1 - m) * rest."""
    powers = zip(*(exponents(m, count) for m in polynomial))
    common = sum(min(column) * variable(k) for k, column in enumerate(powers))
    rest, binomials = {m - common: c for m, c in polynomial.items()}, []
    while 0 in rest:
        # A factor 1 - m shows as a low monomial with the constant's opposite sign.
        opposed = (m for m, c in rest.items() if c * rest[0] < 0)
        for m in sorted(opposed, key=lambda m: sum(exponents(m, count)))[:8]:
            if (quotient := _quotient(rest, m, Budget(10**9))) is not None:
                rest = quotient
                binomials.append(m)
                break
        else:
            break
    return common, binomials, rest


def _plus(a: Polynomial, b: Polynomial) -> Polynomial:
    result = dict(a)
    for m, c in b.items():
        if value := result.pop(m, 0) + c:
            result[m] = value
    return result


def _quotient(
    polynomial: Polynomial, monomial: int, budget: Budget
) -> Polynomial | None:
    """polynomial / (1 - monomial), if that is a polynomial.

    It is one when the coefficients sum to 0 along each line m, m + monomial, ...
    """
    low = (monomial.bit_length() - 1) // FIELD * FIELD
    unit = monomial >> low
    lines: dict[int, dict[int, int]] = defaultdict(dict)
    for m, c in polynomial.items():
        k = (m >> low & _MASK) // unit
        lines[m - k * monomial][k] = c
    if any(sum(line.values()) for line in lines.values()):
        return None
    quotient = {}
    for base, line in lines.items():
        running = 0
        budget.spend((max(line) - min(line)) // 200)
        for k in range(min(line), max(line)):
            running += line.get(k, 0)
            if running:
                quotient[base + k * monomial] = running
    return quotient
