"""Sums of calls and the helper equations, which recurrences and f_P(x) both hold."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from rpc.derive.compose import Call, Helper, Value
from rpc.errors import RpcError
from rpc.show.variables import Variables

HELPERS = "Each G is one step of a sum that is too long to write as one fraction."
_LINE = 80
_MOST_FRACTIONS = 10_000


class Equation(NamedTuple):
    left: str
    terms: list[str]
    condition: str = ""

    def text(self) -> str:
        left, terms, condition = self
        whole = f"{left} = {' '.join(terms)}" + f"  for {condition}" * bool(condition)
        if len(whole) <= _LINE:
            return whole
        opening = f"for {condition}, " * bool(condition)
        return "\n    ".join([f"{opening}{left} =", *terms])

    def latex(self) -> str:
        """One row or more of an alignment."""
        condition = self.condition.replace(">=", r"\ge")
        right = " \\\\\n  &\\quad ".join(self.terms)
        return f"{self.left} &= {right}" + rf" \qquad ({condition})" * bool(condition)


class Sums(Variables):
    """A call is to a state F with `at` copies to come, or with no `at` to a helper G.

    The variables of each start at names[first].
    """

    def __init__(
        self,
        names: Sequence[str],
        first: int,
        helpers: Sequence[Helper],
        latex: bool = False,
    ) -> None:
        super().__init__(names, latex)
        self.own, self.own_shown = names[first:], self.shown[first:]
        self.helpers, self.latex = helpers, latex

    def call(self, k: int, arguments: Sequence[str], at: object = None) -> str:
        number = f"_{{{k + 1}}}" if self.latex else k + 1
        if at is None:
            return f"G{number}({', '.join(arguments)})"
        return f"F{number}({at}{'; ' * bool(arguments)}{', '.join(arguments)})"

    def terms(self, calls: Sequence[Call], at: str | None, *first: str) -> list[str]:
        found = list(first)
        for coefficient, k, arguments in calls:
            sign, text = self.fraction(coefficient)
            text = "" if text == "1" else text + (r" \, " if self.latex else " * ")
            text += self.call(k, list(map(self.monomial, arguments)), at)
            found.append(("- " if sign < 0 else "+ " if found else "") + text)
        return found or ["0"]

    def value(self, value: Value) -> list[str]:
        constant = [self.signed(value.constant)] if value.constant.numerator else []
        return self.terms(value.calls, None, *constant)

    def helper_equations(self) -> Iterator[Equation]:
        for k, (arity, value) in enumerate(self.helpers):
            yield Equation(self.call(k, self.own_shown[:arity]), self.value(value))

    def json_terms(self, calls: Sequence[Call], letter: str) -> list[dict[str, Any]]:
        return [
            {
                "coefficient": self.json(coefficient),
                "state": f"{letter}{k + 1}",
                "arguments": list(map(self.powers, arguments)),
            }
            for coefficient, k, arguments in calls
        ]

    def json_value(self, value: Value) -> dict[str, Any]:
        terms = self.json_terms(value.calls, "G")
        return {"constant": self.json(value.constant), "terms": terms}

    def json_helpers(self) -> list[dict[str, Any]]:
        return [
            {
                "name": f"G{k}",
                "variables": self.own[:arity],
                "value": self.json_value(value),
            }
            for k, (arity, value) in enumerate(self.helpers, 1)
        ]

    def sympy_terms(self, calls: Sequence[Call], letter: str, *at: Any) -> Any:
        from sympy import Add, Function

        return Add(
            *(
                self.sympy(coefficient)
                * Function(f"{letter}{k + 1}")(
                    *at, *map(self.sympy_monomial, arguments)
                )
                for coefficient, k, arguments in calls
            )
        )

    def sympy_value(self, value: Value) -> Any:
        return self.sympy(value.constant) + self.sympy_terms(value.calls, "G")

    def unfolded(self, value: Value) -> Any:
        """A SymPy sum of fractions, one for each way through the helpers."""
        from sympy import Add, Symbol

        values = [*(helper.value for helper in self.helpers), value]
        ways = [0] * len(values)
        for k in [*reversed(range(len(self.helpers))), -1]:
            ways[k] = bool(values[k].constant.numerator)
            ways[k] += sum(ways[call.state] for call in values[k].calls)
        if ways[-1] > _MOST_FRACTIONS:
            raise RpcError(
                f"as one expression, this is a sum of over {_MOST_FRACTIONS:,} fractions",
                "a Multivariate's `format` writes it in steps",
            )
        constants = [self.sympy(v.constant) for v in values]
        calls = [
            [
                (self.sympy(c), k, list(map(self.sympy_monomial, a)))
                for c, k, a in v.calls
            ]
            for v in values
        ]
        own, found = list(map(Symbol, self.own)), []
        stack: list[tuple[Any, int, dict[Any, Any]]] = [(1, -1, {})]
        while stack:
            factor, k, known = stack.pop()
            found.append(factor * constants[k].xreplace(known))
            for coefficient, target, arguments in calls[k]:
                images = dict(zip(own, (a.xreplace(known) for a in arguments)))
                stack.append((factor * coefficient.xreplace(known), target, images))
        return Add(*found)
