"""The substituted recurrence system, for people and for programs."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from rpc.derive.symbolic import FIRST_X, Call, Equations, Value
from rpc.model.spec import Spec
from rpc.show.legend import legend
from rpc.show.notation import latex_name
from rpc.show.result import Result
from rpc.show.variables import Variables

_LINE = 80
_MEANING = (
    "f(n) is the generating function of P_n. Each F(m; x) is that of the last m copies",
    "and the fixed elements that they still need, with the changes listed below.",
    "An element that no x marks has the variable q^weight.",
)
_WEIGHTLESS = "An element of weight 0 has z instead: cancel, and then put z = 1."
_HELPERS = "Each G is one step of a sum that is too long to write as one fraction."


class Recurrence(Result):
    """The system of Du and Hou's Theorem 3.2, with its initial conditions."""

    def __init__(self, spec: Spec, system: Equations) -> None:
        self._system = system
        self._legends = [legend(state, set(spec.weights)) for state in system.states]
        most = max(len(state.names) for state in system.states)
        most = max([most, *(helper.arity for helper in system.helpers)])
        self._names = ["q", "z", *(f"x{k}" for k in range(1, most + 1))]
        self._first = len(system.small)
        self._base = self._first - system.lead
        self._meaning = _MEANING + (_WEIGHTLESS,) * (0 in spec.weights.values())
        self._meaning += (_HELPERS,) * bool(system.helpers)
        self._is_single = not spec.block

    def to_sympy(self) -> list[Any]:
        """Equations among f(n), F1(m, x1, ...), ... and any G, in the printed order."""
        from sympy import Add, Eq, Function, Symbol, symbols

        system, variables = self._system, Variables(self._names)
        n, m = symbols("n m", integer=True)
        f = Function("f")

        def total(calls: Sequence[Call], letter: str, *at: Any) -> Any:
            return Add(
                *(
                    variables.sympy(coefficient)
                    * Function(f"{letter}{k + 1}")(
                        *at, *map(variables.sympy_monomial, arguments)
                    )
                    for coefficient, k, arguments in calls
                )
            )

        def closed(value: Value) -> Any:
            return variables.sympy(value.constant) + total(value.calls, "G")

        found = [(f(k), closed(value)) for k, value in enumerate(system.small)]
        found.append((f(n), total(system.start, "F", n - system.lead)))
        for k, calls in enumerate(system.rules):
            own = [Symbol(x) for x in self._own(self._names, k)]
            state = Function(f"F{k + 1}")
            found.append((state(m, *own), total(calls, "F", m - 1)))
            found.append((state(self._base, *own), closed(system.initial[k])))
        for k, (arity, value) in enumerate(system.helpers):
            own = [Symbol(x) for x in self._names[FIRST_X:][:arity]]
            found.append((Function(f"G{k + 1}")(*own), closed(value)))
        return [Eq(left, right, evaluate=False) for left, right in found]

    def _own(self, names: Sequence[str], k: int) -> Sequence[str]:
        return names[FIRST_X : FIRST_X + len(self._legends[k].vertices)]

    def _json(self) -> dict[str, Any]:
        system, variables = self._system, Variables(self._names)

        def terms(calls: Sequence[Call], letter: str) -> list[dict[str, Any]]:
            return [
                {
                    "coefficient": variables.json(coefficient),
                    "state": f"{letter}{k + 1}",
                    "arguments": list(map(variables.powers, arguments)),
                }
                for coefficient, k, arguments in calls
            ]

        def closed(value: Value) -> dict[str, Any]:
            constant = variables.json(value.constant)
            return {"constant": constant, "terms": terms(value.calls, "G")}

        return {
            "legend": " ".join(self._meaning),
            "small": list(map(closed, system.small)),
            "start": {"lead": system.lead, "terms": terms(system.start, "F")},
            "states": [
                {
                    "name": f"F{k + 1}",
                    "variables": dict(zip(self._own(self._names, k), vertices)),
                    "extra": extra,
                    "relations": list(map(" ".join, relations)),
                    "terms": terms(system.rules[k], "F"),
                    "initial": {"m": self._base, "value": closed(system.initial[k])},
                }
                for k, (vertices, extra, relations) in enumerate(self._legends)
            ],
            "helpers": [
                {
                    "name": f"G{k + 1}",
                    "variables": self._names[FIRST_X:][:arity],
                    "value": closed(value),
                }
                for k, (arity, value) in enumerate(system.helpers)
            ],
        }

    def _write(self, style: str) -> str:
        latex = style == "latex"
        variables = Variables(self._names, latex)
        equations = list(self._equations(variables, latex))
        if latex:
            rows = [
                f"{left} &= "
                + " \\\\\n  &\\quad ".join(terms)
                + _latex_range(condition)
                for left, terms, condition in equations
            ]
            meaning = (line.replace("P_n", "$P_n$") for line in self._meaning)
            notes = [
                rf"\text{{{x.replace('q^weight', '$q^{weight}$')}}}" for x in meaning
            ]
            notes += self._notes(variables, latex_name, r"\text{{{}}}".format)
            notes = [note.replace("<<", r"\ll") for note in notes]
            rows += [] if self._is_single else [f"& {note}" for note in notes]
            return "\\begin{align*}\n" + " \\\\\n".join(rows) + "\n\\end{align*}"
        lines = []
        for left, terms, condition in equations:
            whole = f"{left} = {' '.join(terms)}" + (
                f"  for {condition}" if condition else ""
            )
            if len(whole) > _LINE:
                whole = f"{'for ' + condition + ', ' if condition else ''}{left} ="
                whole += "".join(f"\n    {term}" for term in terms)
            lines.append(whole)
        if not self._is_single:
            lines += ["", *self._meaning, *self._notes(variables, str, str)]
        return "\n".join(lines)

    def _equations(
        self, variables: Variables, latex: bool
    ) -> Iterator[tuple[str, list[str], str]]:
        """The left side, the terms of the right side, and where it holds."""
        system = self._system

        def call(k: int, at: object, arguments: Sequence[str]) -> str:
            """State k with `at` copies, or helper k if `at` is None."""
            number = f"_{{{k + 1}}}" if latex else k + 1
            if at is None:
                return f"G{number}({', '.join(arguments)})"
            return f"F{number}({at}{'; ' * bool(arguments)}{', '.join(arguments)})"

        def terms(calls: Sequence[Call], at: str | None, *first: str) -> list[str]:
            found = list(first)
            for coefficient, k, arguments in calls:
                sign, text = variables.fraction(coefficient)
                text = "" if text == "1" else text + (r" \, " if latex else " * ")
                text += call(k, at, list(map(variables.monomial, arguments)))
                found.append(("- " if sign < 0 else "+ " if found else "") + text)
            return found or ["0"]

        def closed(value: Value) -> list[str]:
            constant = (
                [variables.signed(value.constant)] if value.constant.numerator else []
            )
            return terms(value.calls, None, *constant)

        if self._is_single:
            yield "f", [variables.signed(system.start[0].coefficient)], ""
            return
        for n, value in enumerate(system.small):
            yield f"f({n})", closed(value), ""
        at = f"n - {system.lead}" if system.lead else "n"
        yield "f(n)", terms(system.start, at), f"n >= {self._first}"
        for k, calls in enumerate(system.rules):
            own = self._own(variables.shown, k)
            yield call(k, "m", own), terms(calls, "m - 1"), f"m > {self._base}"
            yield call(k, self._base, own), closed(system.initial[k]), ""
        for k, (arity, value) in enumerate(system.helpers):
            yield call(k, None, variables.shown[FIRST_X:][:arity]), closed(value), ""

    def _notes(
        self,
        variables: Variables,
        name: Callable[[str], str],
        words: Callable[[str], str],
    ) -> Iterator[str]:
        for k, (vertices, extra, relations) in enumerate(self._legends):
            notes = [
                x
                + words(
                    " marks the extra element " if vertex[0] in extra else " marks "
                )
                + ", ".join(map(name, vertex))
                for x, vertex in zip(self._own(variables.shown, k), vertices)
            ]
            if relations:
                notes.append(
                    ", ".join(f"{name(a)} {s} {name(b)}" for a, s, b in relations)
                )
            yield words(f"F{k + 1}: ") + ("; ".join(notes) or words("no changes"))


def _latex_range(condition: str) -> str:
    return r" \qquad (" + condition.replace(">=", r"\ge") + ")" if condition else ""
