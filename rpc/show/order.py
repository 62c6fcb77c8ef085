"""The order polynomial and the h*-vector."""

from fractions import Fraction
from math import factorial, gcd
from operator import sub
from typing import Any

from rpc.show.notation import decimal, decimals, listed, notation_for
from rpc.show.result import Result


class OrderPolynomial(Result):
    """Omega(m), the number of P-partitions with parts <= m. Call it to evaluate it.

    `coefficients` run from m^0 up. With p elements, the sum of Omega(m) t^m is the
    polynomial with the coefficients `h_star`, over (1 - t)^(p+1).
    """

    def __init__(self, values: list[int]) -> None:
        """From Omega(0), ..., Omega(p), which determine it."""
        self.h_star = values
        for _ in values:
            self.h_star = list(map(sub, self.h_star, [0, *self.h_star]))
        while len(self.h_star) > 1 and not self.h_star[-1]:
            self.h_star.pop()

        differences = []
        while values:
            differences.append(values[0])
            values = list(map(sub, values[1:], values))
        # Newton's formula by Horner's rule, times p! to stay among the integers.
        scaled: list[int] = []
        scale = 1
        for k in reversed(range(len(differences))):
            scaled = [a - k * b for a, b in zip([0, *scaled], [*scaled, 0])]
            scaled[0] += differences[k] * scale
            scale *= k
        whole = factorial(len(differences) - 1)
        self.coefficients = [Fraction(c, whole) for c in scaled]
        common = gcd(whole, *scaled)
        self._above, self._below = [c // common for c in scaled], whole // common

    def __call__(self, m: int) -> int:
        return sum(c * m**k for k, c in enumerate(self._above)) // self._below

    def to_sympy(self) -> Any:
        """A polynomial expression in the symbol m."""
        from sympy import Poly, Symbol

        return Poly(self._above[::-1], Symbol("m")).as_expr() / self._below

    def _json(self) -> dict[str, Any]:
        fractions = [
            f"{decimal(c.numerator)}/{decimal(c.denominator)}".removesuffix("/1")
            for c in self.coefficients
        ]
        return {"coefficients": fractions, "h_star": decimals(self.h_star)}

    def _write(self, style: str) -> str:
        notation = notation_for(style)
        text = notation.polynomial(self._above, "m")
        if self._below > 1:
            text = notation.ratio([f"({text})"], [decimal(self._below)])
        if style == "latex":
            return rf"\Omega(m) = {text}, \quad h^* = ({listed(self.h_star)})"
        return f"Omega(m) = {text}\nh* = ({listed(self.h_star)})"
