"""Infinite products with periodic exponents, and eta quotients."""

from collections.abc import Sequence
from operator import mul
from typing import NamedTuple

LEAST_SUPPORT = 10
_LARGEST_EXPONENT = 2**64


class Product(NamedTuple):
    """constant * q^shift * prod over k >= 1 of (1 - q^k)^e_k.

    The exponents e_1, e_2, ... are `initial`, and then `cycle` for ever.
    """

    constant: int
    shift: int
    initial: tuple[int, ...]
    cycle: tuple[int, ...]
    support: int


class EtaQuotient(NamedTuple):
    """constant * q^shift * prod of (q^d; q^d)_inf^r over the (d, r) in `powers`."""

    constant: int
    shift: int
    powers: tuple[tuple[int, int], ...]
    support: int


def guess_products(series: Sequence[int]) -> tuple[Product | None, EtaQuotient | None]:
    """A form is offered only if no fewer terms confirm it than went to fit it."""
    shift = next((k for k, c in enumerate(series) if c), None)
    if shift is None or any(c % series[shift] for c in series):
        return None, None
    constant = series[shift]
    exponents = _exponents([c // constant for c in series[shift:]])
    if exponents is None:
        return None, None
    known = len(exponents)
    most = min(known // 2, known - LEAST_SUPPORT)

    product = None
    fits = ((_settled(exponents, period), period) for period in range(1, most + 1))
    start, period = min(fits, key=sum, default=(known, 1))
    if start + period <= most:
        cycle = tuple(exponents[start : start + period])
        support = known - start - period
        product = Product(constant, shift, tuple(exponents[:start]), cycle, support)

    powers = [0, *exponents]  # e_k is the sum of r_d over the divisors d of k
    for d in range(1, known + 1):
        for k in range(2 * d, known + 1, d):
            powers[k] -= powers[d]
    found = tuple((d, r) for d, r in enumerate(powers) if r)
    level = found[-1][0] if found else 0
    eta = EtaQuotient(constant, shift, found, known - level) if level <= most else None
    return product, eta


def _exponents(series: list[int]) -> list[int] | None:
    """The e_k with series = prod (1 - q^k)^e_k, or None once they are too large.

    The logarithmic derivative q f'/f has the coefficients -sum of d e_d over d | k.
    """
    slopes: list[int] = []  # those coefficients, the latest first
    owed = [0] * len(series)
    exponents = []
    later = series[1:]
    for k in range(1, len(series)):
        slopes.insert(0, k * series[k] - sum(map(mul, slopes, later)))
        exponent = (-slopes[0] - owed[k]) // k
        if abs(exponent) > _LARGEST_EXPONENT:
            return None
        exponents.append(exponent)
        for multiple in range(k, len(series), k):
            owed[multiple] += k * exponent
    return exponents


def _settled(exponents: list[int], period: int) -> int:
    """The least index from which the exponents have this period."""
    start = len(exponents) - period
    while start and exponents[start - 1] == exponents[start - 1 + period]:
        start -= 1
    return start
