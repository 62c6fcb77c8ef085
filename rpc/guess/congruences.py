"""Congruences a(An + B) = 0 mod m."""

from collections.abc import Sequence
from itertools import accumulate
from math import gcd, lcm, log2
from typing import NamedTuple

LEAST_TERMS = 6
LARGEST_STEP = 1_000
_SURPRISE = 17  # bits: a fluke among all the progressions has odds of about 2^-17


class Congruence(NamedTuple):
    """a(step * n + offset) is a multiple of `modulus`; with modulus 0, it is 0."""

    step: int
    offset: int
    modulus: int
    support: int


def guess_congruences(series: Sequence[int]) -> list[Congruence]:
    """Those that no congruence with a step dividing theirs implies."""
    # Leading zeros fit any congruence, so they support none.
    first = next((k for k, c in enumerate(series) if c), len(series))
    gcds: dict[int, list[int]] = {}
    found = []
    for step in range(1, min((len(series) - first) // LEAST_TERMS, LARGEST_STEP) + 1):
        coarser = [d for d in range(1, step) if step % d == 0]
        gcds[step] = []
        for offset in range(step):
            terms = series[first + (offset - first) % step :: step]
            common = gcd(*terms)
            gcds[step].append(common)
            implied = lcm(*(gcds[d][offset % d] for d in coarser))
            if common == implied:
                continue
            fitted = 1 + list(accumulate(map(abs, terms), gcd)).index(common)
            modulus = _new_part(common, implied, len(terms), step)
            if modulus != 1 and len(terms) > fitted:
                found.append(Congruence(step, offset, modulus, len(terms) - fitted))
    return found


def _new_part(common: int, implied: int, terms: int, step: int) -> int:
    """The prime powers of `common` that exceed those of `implied` by more than luck."""
    if common == 0:
        return 0
    from sympy import factorint

    modulus = 1
    for factor, extra in factorint(common // implied, limit=10**5).items():
        if terms * extra * log2(factor) >= _SURPRISE + 2 * log2(step):
            modulus *= gcd(common, int(factor) ** common.bit_length())
    return gcd(modulus, common)
