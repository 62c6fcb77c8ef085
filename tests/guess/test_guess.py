import json
import random

import pytest

import rpc
from support.oracle import over, times


def guess(name, terms):
    return rpc.Guess(rpc.example(name).module().limit(terms))


def test_diamonds():
    # In prod (1 + q^(3i-1)) / (1 - q^i), 1 + q^k is (1 - q^2k) / (1 - q^k).
    cycle = tuple(-1 - (k % 3 == 2) + (k % 6 == 4) for k in range(1, 7))
    found = guess("diamonds", 60)
    assert found.product == (1, 0, (), cycle, 53)
    assert found.eta_quotient is None


def test_broken1():
    found = guess("broken1", 100)
    assert found.eta_quotient.powers == (
        (1, -3),
        (2, 1),
        (3, 1),
        (6, -1),
    )  # OEIS A328539
    assert [c[:3] for c in found.congruences if c.modulus % 3 == 0] == [(2, 1, 3)]
    assert "Conjecture (congruence; 49 further terms agree)" in found.format()
    assert json.loads(found.format("json"))["eta_quotient"]["status"] == "conjecture"


def test_multicube_has_no_product():
    found = guess("multicube", 40)
    assert (found.product, found.eta_quotient) == (None, None)
    assert "No periodic product fits the 40 terms." in found.format()


def test_ramanujans_congruences_and_none_that_they_imply():
    found = rpc.Guess(over([1], range(1, 1000), 1000)).congruences
    sevens = [(49, offset, 49) for offset in (19, 33, 40, 47)]
    expected = [(5, 4, 5), (7, 5, 7), (11, 6, 11), (25, 24, 25), *sevens]
    assert [c[:3] for c in found] == expected


def test_a_leading_term_and_exceptional_factors():
    series = [0, 0, *(3 * c for c in times(over([1], range(1, 50), 50), [1], -1))]
    assert "f(q) = 3q^2 (1 - q) / (q;q)_inf" in rpc.Guess(series).format()


def test_a_vanishing_progression():
    found = rpc.Guess(over([1], range(2, 60, 2), 60))
    assert [c[:3] for c in found.congruences if not c.modulus] == [(2, 1, 0)]


@pytest.mark.parametrize("series", [[], [0] * 50, [1, 1, 2, 3, 5]])
def test_too_little_to_go_on(series):
    assert "Conjecture" not in rpc.Guess(series).format()


def test_noise_fits_nothing():
    rng = random.Random(1)
    for _ in range(20):
        series = [1, *(rng.getrandbits(40) for _ in range(300))]
        assert "Conjecture" not in rpc.Guess(series).format()
