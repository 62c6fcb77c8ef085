"""The substituted recurrence system, for people and for programs."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from rpc.derive.symbolic import FIRST_X, Call, Equations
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


class Recurrence(Result):
    """The system of Du and Hou's Theorem 3.2, with its initial conditions."""

    def __init__(self, spec: Spec, system: Equations) -> None:
        self._system = system
        self._legends = [legend(state, set(spec.weights)) for state in system.states]
        most = max(len(state.names) for state in system.states)
        self._names = ["q", "z", *(f"x{k}" for k in range(1, most + 1))]
        self._first = len(system.small)
        self._base = self._first - system.lead
        self._meaning = _MEANING + (_WEIGHTLESS,) * (0 in spec.weights.values())
        self._is_single = not spec.block

    def to_sympy(self) -> list[Any]:
        """Equations among f(n) and F1(m, x1, ...), F2(...), ..., in the printed order."""
        from sympy import Add, Eq, Function, Symbol, symbols

        system, variables = self._system, Variables(self._names)
        n, m = symbols("n m", integer=True)
        f = Function("f")

        def total(calls: Sequence[Call], at: Any) -> Any:
            return Add(
                *(
                    variables.sympy(coefficient)
                    * Function(f"F{k + 1}")(
                        at, *map(variables.sympy_monomial, arguments)
                    )
                    for coefficient, k, arguments in calls
                )
            )

        found = [(f(k), variables.sympy(value)) for k, value in enumerate(system.small)]
        found.append((f(n), total(system.start, n - system.lead)))
        for k, calls in enumerate(system.rules):
            own = [Symbol(x) for x in self._own(self._names, k)]
            state = Function(f"F{k + 1}")
            found.append((state(m, *own), total(calls, m - 1)))
            found.append((state(self._base, *own), variables.sympy(system.initial[k])))
        return [Eq(left, right, evaluate=False) for left, right in found]

    def _own(self, names: Sequence[str], k: int) -> Sequence[str]:
        return names[FIRST_X : FIRST_X + len(self._legends[k].vertices)]

    def _json(self) -> dict[str, Any]:
        system, variables = self._system, Variables(self._names)

        def terms(calls: Sequence[Call]) -> list[dict[str, Any]]:
            return [
                {
                    "coefficient": variables.json(coefficient),
                    "state": f"F{k + 1}",
                    "arguments": list(map(variables.powers, arguments)),
                }
                for coefficient, k, arguments in calls
            ]

        return {
            "legend": " ".join(self._meaning),
            "small": list(map(variables.json, system.small)),
            "start": {"lead": system.lead, "terms": terms(system.start)},
            "states": [
                {
                    "name": f"F{k + 1}",
                    "variables": dict(zip(self._own(self._names, k), vertices)),
                    "extra": extra,
                    "relations": list(map(" ".join, relations)),
                    "terms": terms(system.rules[k]),
                    "initial": {
                        "m": self._base,
                        "value": variables.json(system.initial[k]),
                    },
                }
                for k, (vertices, extra, relations) in enumerate(self._legends)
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
            name = f"F_{{{k + 1}}}" if latex else f"F{k + 1}"
            return f"{name}({at}{'; ' * bool(arguments)}{', '.join(arguments)})"

        def terms(calls: Sequence[Call], at: str) -> list[str]:
            found: list[str] = []
            for coefficient, k, arguments in calls:
                sign, text = variables.fraction(coefficient)
                text = "" if text == "1" else text + (r" \, " if latex else " * ")
                text += call(k, at, list(map(variables.monomial, arguments)))
                found.append(("- " if sign < 0 else "+ " if found else "") + text)
            return found or ["0"]

        if self._is_single:
            yield "f", [variables.signed(system.start[0].coefficient)], ""
            return
        for n, value in enumerate(system.small):
            yield f"f({n})", [variables.signed(value)], ""
        at = f"n - {system.lead}" if system.lead else "n"
        yield "f(n)", terms(system.start, at), f"n >= {self._first}"
        for k, calls in enumerate(system.rules):
            own = self._own(variables.shown, k)
            yield call(k, "m", own), terms(calls, "m - 1"), f"m > {self._base}"
            yield call(k, self._base, own), [variables.signed(system.initial[k])], ""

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
