"""A truncated series, and a count."""

from collections.abc import Iterable
from typing import Any

from rpc.choices import FORMATS
from rpc.show.notation import bfile, decimal, decimals, listed, notation_for
from rpc.show.result import Result, flint


class Series(Result, list[int]):
    """The coefficients of q^0, q^1, ...: a list that also prints as a series."""

    _formats = FORMATS

    def __init__(self, coefficients: Iterable[int], mod: int | None = None) -> None:
        super().__init__(coefficients)
        self.mod = mod

    def to_sympy(self) -> Any:
        """An expression in the symbol q, with its order term."""
        import sympy

        q = sympy.Symbol("q")
        terms = (c * q**k for k, c in enumerate(self))
        return sympy.Add(*terms) + sympy.Order(q ** len(self), q)

    def to_flint(self) -> Any:
        """A python-flint fmpz_poly, or an nmod_poly for a modulus of one word."""
        if self.mod and 1 < self.mod < 2**64:
            return flint().nmod_poly(list(self), self.mod)
        return flint().fmpz_poly(list(self))

    def _json(self) -> dict[str, Any]:
        modulus = {"modulus": decimal(self.mod)} if self.mod else {}
        return {"coefficients": decimals(self)} | modulus

    def _write(self, style: str) -> str:
        terms, mod = len(self), decimal(self.mod) if self.mod else ""
        if style == "list":
            return listed(self)
        if style == "bfile":
            return bfile(self)
        # Long sums overflow some parsers, so these get the coefficients as a list.
        if style == "sage":
            ring = f"Zmod({mod})" if mod else "ZZ"
            return f'PowerSeriesRing({ring}, "q")([{listed(self)}], {terms})'
        if style == "mathematica":
            return f"SeriesData[q, 0, {{{listed(self)}}}, 0, {terms}, 1]"
        if style == "pari":
            series = f"Polrev([{listed(self)}], 'q) + O('q^{terms})"
            return f"Mod(1, {mod}) * ({series})" if mod else series
        notation = notation_for(style)
        text = f"O({notation.power('q', terms)})"
        if any(self):
            text = f"{notation.polynomial(self)} + {text}"
        if not mod or style == "maple":
            return text
        return rf"{text} \pmod{{{mod}}}" if style == "latex" else f"{text} (mod {mod})"


class Count(Result):
    _formats = FORMATS

    def __init__(self, n: int, count: int) -> None:
        self.n, self.count = n, count

    def _json(self) -> dict[str, Any]:
        return {"count": decimal(self.count)}

    def _write(self, style: str) -> str:
        return bfile([self.count], self.n) if style == "bfile" else decimal(self.count)
