"""The substituted recurrence system, for people and for programs."""

from collections.abc import Callable, Iterator
from typing import Any

from rpc.derive.symbolic import FIRST_X, Equations
from rpc.model.spec import Spec
from rpc.show.legend import legend
from rpc.show.notation import align, latex_name
from rpc.show.result import Result
from rpc.show.sums import HELPERS, Equation, Sums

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
        most = max([most, *(helper.arity for helper in system.helpers)])
        self._names = ["q", "z", *(f"x{k}" for k in range(1, most + 1))]
        self._first = len(system.small)
        self._base = self._first - system.lead
        self._meaning = _MEANING + (_WEIGHTLESS,) * (0 in spec.weights.values())
        self._meaning += (HELPERS,) * bool(system.helpers)
        self._is_single = not spec.block

    def to_sympy(self) -> list[Any]:
        """Equations among f(n), F1(m, x1, ...), ... and any G, in the printed order."""
        from sympy import Eq, Function, Symbol, symbols

        system, sums = self._system, self._sums()
        n, m = symbols("n m", integer=True)
        f, x = Function("f"), list(map(Symbol, sums.own))
        found = [(f(k), sums.sympy_value(v)) for k, v in enumerate(system.small)]
        found.append((f(n), sums.sympy_terms(system.start, "F", n - system.lead)))
        for k, calls in enumerate(system.rules):
            state, own = Function(f"F{k + 1}"), x[: len(system.states[k].names)]
            found.append((state(m, *own), sums.sympy_terms(calls, "F", m - 1)))
            found.append((state(self._base, *own), sums.sympy_value(system.initial[k])))
        for k, (arity, value) in enumerate(system.helpers):
            found.append((Function(f"G{k + 1}")(*x[:arity]), sums.sympy_value(value)))
        return [Eq(left, right, evaluate=False) for left, right in found]

    def _sums(self, latex: bool = False) -> Sums:
        return Sums(self._names, FIRST_X, self._system.helpers, latex)

    def _json(self) -> dict[str, Any]:
        system, sums = self._system, self._sums()
        return {
            "legend": " ".join(self._meaning),
            "small": list(map(sums.json_value, system.small)),
            "start": {"lead": system.lead, "terms": sums.json_terms(system.start, "F")},
            "states": [
                {
                    "name": f"F{k + 1}",
                    "variables": dict(zip(sums.own, vertices)),
                    "extra": extra,
                    "relations": list(map(" ".join, relations)),
                    "terms": sums.json_terms(system.rules[k], "F"),
                    "initial": {
                        "m": self._base,
                        "value": sums.json_value(system.initial[k]),
                    },
                }
                for k, (vertices, extra, relations) in enumerate(self._legends)
            ],
            "helpers": sums.json_helpers(),
        }

    def _write(self, style: str) -> str:
        sums = self._sums(style == "latex")
        if style == "latex":
            rows = [equation.latex() for equation in self._equations(sums)]
            meaning = (line.replace("P_n", "$P_n$") for line in self._meaning)
            notes = [
                rf"\text{{{x.replace('q^weight', '$q^{weight}$')}}}" for x in meaning
            ]
            notes += self._notes(sums, latex_name, r"\text{{{}}}".format)
            notes = [note.replace("<<", r"\ll") for note in notes]
            return align(rows + ([] if self._is_single else [f"& {x}" for x in notes]))
        lines = [equation.text() for equation in self._equations(sums)]
        if not self._is_single:
            lines += ["", *self._meaning, *self._notes(sums, str, str)]
        return "\n".join(lines)

    def _equations(self, sums: Sums) -> Iterator[Equation]:
        system = self._system
        if self._is_single:
            yield Equation("f", [sums.signed(system.start[0].coefficient)])
            return
        for n, value in enumerate(system.small):
            yield Equation(f"f({n})", sums.value(value))
        at = f"n - {system.lead}" if system.lead else "n"
        yield Equation("f(n)", sums.terms(system.start, at), f"n >= {self._first}")
        for k, calls in enumerate(system.rules):
            own = sums.own_shown[: len(system.states[k].names)]
            rule = sums.terms(calls, "m - 1")
            yield Equation(sums.call(k, own, "m"), rule, f"m > {self._base}")
            yield Equation(sums.call(k, own, self._base), sums.value(system.initial[k]))
        yield from sums.helper_equations()

    def _notes(
        self, sums: Sums, name: Callable[[str], str], words: Callable[[str], str]
    ) -> Iterator[str]:
        for k, (vertices, extra, relations) in enumerate(self._legends):
            notes = [
                x
                + words(
                    " marks the extra element " if vertex[0] in extra else " marks "
                )
                + ", ".join(map(name, vertex))
                for x, vertex in zip(sums.own_shown, vertices)
            ]
            if relations:
                notes.append(
                    ", ".join(f"{name(a)} {s} {name(b)}" for a, s, b in relations)
                )
            yield words(f"F{k + 1}: ") + ("; ".join(notes) or words("no changes"))
