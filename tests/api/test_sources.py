"""Families built in Python."""

import pickle

import networkx
import pytest

import rpc
from support.targets import ROOT

# The 2 x 2 x 2 box: OEIS A003404 (N. J. A. Sloane).
CUBE = [1, 1, 4, 7, 14, 23, 41, 63]


@pytest.mark.parametrize("k", [1, 2, 3])
def test_looping_over_a_parameter(k):
    rows = [f"r{j}" for j in range(k)]
    family = rpc.from_relations(
        [(f"{a}[i]", f"{b}[i]") for a, b in zip(rows, rows[1:])]
        + [(f"{a}[i]", f"{a}[i+1]") for a in rows],
        block=rows,
    )
    # MacMahon: plane partitions with at most k rows.
    expected = {1: [1, 1, 2, 3, 5], 2: [1, 1, 3, 5, 10], 3: [1, 1, 3, 6, 12]}[k]
    assert rpc.parse(family.to_spec()).module().limit(5) == expected


def test_strict_relations_and_weights():
    family = rpc.from_relations(strict=[("a", "b")], fixed=["a", "b"], weights={"a": 2})
    assert family.module().rational(0) == ([0, 0, 1], [2, 3])


def test_networkx():
    square = networkx.DiGraph(networkx.grid_2d_graph(2, 2).edges)
    family = rpc.from_posets(square, [(v, v) for v in square])
    assert "e_0_0[i] < e_0_1[i]" in family.to_spec()
    assert family.module().series(2, 8) == CUBE


def test_a_head_and_a_tail_whose_labels_clash_with_the_blocks():
    family = rpc.from_posets(
        rpc.Poset(elements=[0, 1]),
        fixed=[(0, 1)],
        into=[(0, 0), (0, 1)],
        out=[(0, 1), (1, 1)],
    )
    assert family.module().rational(1) == ([1, 0, 1], [1, 2, 3, 4])  # the diamond


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: rpc.from_posets(networkx.path_graph(2)), "directed"),
        (lambda: rpc.from_posets([(1, 2)], [(1, 3)]), "not an element"),
        (lambda: rpc.from_relations(fixed=["a; block b"]), "not an element"),
        (lambda: rpc.from_relations([("a", "b")], fixed=["a"]), "not declared"),
        (lambda: rpc.example("zigzog"), "choose from"),
        (lambda: rpc.example("zigzag").series(None, 3), "needs n"),
        (lambda: rpc.example("zigzag").series(2.5, 3), "whole number"),
        (lambda: rpc.example("zigzag").series(2, 10**12), "limit of 100,000,000"),
        (lambda: rpc.example("zigzag").compile("rust"), "unknown target"),
        (lambda: rpc.Series([1]).format("yaml"), "unknown format"),
    ],
)
def test_misuse(call, message):
    with pytest.raises(rpc.RpcError, match=message):
        call()


def test_errors_cross_between_processes():
    with pytest.raises(rpc.SpecError) as caught:
        rpc.parse("fixed a\na < b")
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


@pytest.mark.sage
def test_sage_posets_and_sage_output():
    import sage.all__sagemath_combinat as sage

    def read(result):
        """As Sage's preparser would."""
        return eval(result.format("sage").replace("^", "**"), vars(sage))

    square = sage.posets.BooleanLattice(2)
    family = rpc.from_posets(square, [(v, v) for v in square])
    assert family.series(2, 8) == CUBE
    box = square.product(sage.posets.ChainPoset(3))
    assert (
        rpc.from_posets(fixed=box).extensions() == box.linear_extensions().cardinality()
    )
    series = read(family.series(2, 8))
    for function in (family.rational(2), family.rational(2).reduced()):
        value = read(function)
        assert series * value.denominator() == value.numerator()
    assert series.list() == CUBE


def test_every_public_name_loads_and_is_in_the_manual():
    manual = (ROOT / "docs" / "library.md").read_text(encoding="utf-8")
    assert all(getattr(rpc, name) for name in dir(rpc))
    assert [name for name in rpc.__all__ if name not in manual] == ["__version__"]
