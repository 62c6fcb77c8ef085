import json
import sys

import flint
import pytest
import sympy

import rpc
from rpc.derive.symbolic import multivariate
from support import oracle
from support.hostile import HOSTILE
from support.sketch import LONG_TAIL, seeds, valid_sketch
from support.targets import needs, output

q = sympy.Symbol("q")
SERIES = rpc.Series([0, 1, -2, 0, 5])
DIAMOND = rpc.RationalFunction([1, 0, 1], [1, 2, 3, 4])


@pytest.mark.parametrize(
    "style, text",
    [
        ("text", "q - 2q^2 + 5q^4 + O(q^5)"),
        ("list", "0, 1, -2, 0, 5"),
        ("json", '{"coefficients": ["0", "1", "-2", "0", "5"]}'),
        ("latex", "q - 2 q^{2} + 5 q^{4} + O(q^{5})"),
        ("bfile", "0 0\n1 1\n2 -2\n3 0\n4 5"),
        ("sage", 'PowerSeriesRing(ZZ, "q")([0, 1, -2, 0, 5], 5)'),
        ("maple", "q - 2*q^2 + 5*q^4 + O(q^5)"),
        ("mathematica", "SeriesData[q, 0, {0, 1, -2, 0, 5}, 0, 5, 1]"),
    ],
)
def test_series(style, text):
    assert SERIES.format(style) == text


@pytest.mark.parametrize(
    "style, text",
    [
        ("text", "(1 + q^2) / ((1 - q) (1 - q^2) (1 - q^3) (1 - q^4))"),
        ("list", "1, 0, 1; 1, 2, 3, 4"),
        ("json", '{"numerator": ["1", "0", "1"], "denominator": [1, 2, 3, 4]}'),
        ("latex", r"\frac{1 + q^{2}}{(1 - q) (1 - q^{2}) (1 - q^{3}) (1 - q^{4})}"),
        ("maple", "(1 + q^2) / ((1 - q)*(1 - q^2)*(1 - q^3)*(1 - q^4))"),
    ],
)
def test_rational(style, text):
    assert DIAMOND.format(style) == text


def test_lowest_terms_in_factors():
    assert str(DIAMOND.reduced()) == "1 / ((1 - q) (1 - q^2)^2 (1 - q^3))"
    # q (1 + q - q^2) (2 + q) (1 + q^3) / (1 - q^2)
    function = rpc.RationalFunction([0, 2, 3, -1, 1, 3, -1, -1], [2])
    assert str(function.reduced()) == "q (2 + q) (1 - q + q^2) (1 + q - q^2) / (1 - q)"


@pytest.mark.parametrize("seed", seeds(25))
def test_reduction_against_flint(seed):
    function = rpc.RationalFunction(
        *rpc.parse(valid_sketch(seed).text()).module().rational(3)
    )
    reduced = function.reduced()
    (a, b), (c, d) = function.to_flint(), reduced.to_flint()
    assert a * d == b * c
    assert c.gcd(d) == 1
    assert oracle.over(reduced.numerator, reduced.denominator, 200) == oracle.over(
        function.numerator, function.denominator, 200
    )


def test_sympy_and_flint():
    assert SERIES.to_sympy() == q - 2 * q**2 + 5 * q**4 + sympy.O(q**5)
    assert SERIES.to_flint() == flint.fmpz_poly([0, 1, -2, 0, 5])
    assert rpc.Series([1, 2], mod=5).to_flint() == flint.nmod_poly([1, 2], 5)
    assert DIAMOND.to_sympy() == (1 + q**2) / sympy.prod(1 - q**d for d in range(1, 5))


def test_the_order_polynomial_of_a_chain():
    polynomial = rpc.OrderPolynomial([1, 3, 6])
    m = sympy.Symbol("m")
    assert sympy.expand(polynomial.to_sympy() - (m + 1) * (m + 2) / 2) == 0
    assert polynomial.format() == "Omega(m) = (2 + 3m + m^2) / 2\nh* = (1)"
    assert json.loads(polynomial.format("json")) == {
        "coefficients": ["1", "3/2", "1/2"],
        "h_star": ["1"],
    }


def test_huge_integers_print_under_pythons_default_limit():
    script = "import rpc; s = rpc.Series([-10**5000]); print(s.format('list'), repr(s))"
    digits = "-1" + "0" * 5000
    assert output(sys.executable, "-c", script) == f"{digits} {digits} + O(q)\n"


def test_jupyter():
    family = rpc.example("zigzag")
    assert family._repr_svg_().startswith("<svg")
    assert SERIES._repr_latex_().startswith(r"$\displaystyle q - 2 q^{2}")
    assert family.recurrence()._repr_latex_().startswith(r"\begin{align*}")


@needs("gp")
def test_pari_reads_it():
    function = rpc.RationalFunction(*rpc.example("multicube").module().rational(2))
    # OEIS A003404 (N. J. A. Sloane)
    series = rpc.Series([1, 1, 4, 7, 14, 23, 41, 63, 104, 152])
    script = (
        f"s = {series.format('pari')};\n"
        f"print({function.format('pari')} - s, Vec({function.reduced().format('pari')} + O(q^4)))\n"
        f"print(lift({rpc.Series([1, 2], 3).format('pari')} * 2))\n"
    )
    printed = output("gp", "-q", "-f", input=script)
    assert printed == "O(q^10)[1, 1, 4, 7]\n2 + q + O(q^2)\n"


@needs("pdflatex")
def test_the_latex_compiles(tmp_path):
    odd = rpc.parse(HOSTILE + "fixed 頂_点, Ω\nweight Ω = 2")
    long = rpc.RationalFunction(*rpc.example("multicube").module().rational(4))
    inline = [
        SERIES,
        rpc.Series([1], 7),
        DIAMOND,
        long,
        long.reduced(),
        odd.multivariate(1),
    ]
    inline.append(rpc.OrderPolynomial([1, 3, 6]))
    blocks = [
        rpc.example(name).recurrence() for name in ("secant", "schmidt2", "diamond")
    ]
    blocks += [odd.recurrence(), rpc.Guess(rpc.example("broken1").module().limit(50))]
    blocks.append(rpc.parse(LONG_TAIL.text()).recurrence())
    blocks.append(rpc.Multivariate(odd._spec.nodes(2), multivariate(odd._spec, 2, 0)))
    body = [f"${result.format('latex')}$" for result in inline]
    body += [result.format("latex") for result in blocks] + [odd.draw(2, "tikz")]
    (tmp_path / "all.tex").write_text(
        "\\documentclass{article}\\usepackage{amsmath,tikz}\\begin{document}\n"
        + "\n\n".join(body)
        + "\\end{document}\n"
    )
    output(
        "pdflatex",
        "-interaction=nonstopmode",
        "-halt-on-error",
        "all.tex",
        cwd=tmp_path,
    )
    assert (tmp_path / "all.pdf").stat().st_size > 10_000
