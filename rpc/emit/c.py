"""The C target."""

import re
from dataclasses import dataclass, field

from rpc.derive.phase import Phase, Term
from rpc.derive.state import GONE
from rpc.emit.render import render
from rpc.errors import printable
from rpc.plan.model import Plan


def c_sources(plan: Plan, name: str, banner: list[str]) -> dict[str, str]:
    # A space inside each of these keeps it from ending the comment, or from a warning.
    marks = r"(?<=\*)(?=/)|(?<=/)(?=\*)|(?<=\?)(?=\?)"
    lines = (f" * {re.sub(marks, ' ', printable(line))}".rstrip() for line in banner)
    text = "\n".join(line + " ." * line.endswith("\\") for line in lines)
    return {
        f"{name}.c": render("c/module.c.j2", plan, name, text, tables=_tables(plan)),
        f"{name}.h": render("c/module.h.j2", plan, name, text),
    }


def runner_source(plan: Plan, name: str) -> str:
    """The program through which rpc itself calls NAME.c."""
    return render("c/runner.c.j2", plan, name, "")


@dataclass
class _Tables:
    """The factors' systems as flat arrays that index one another."""

    vertices: int = 1
    most_steps: int = 1
    most_states: int = 1
    terms: list[Term] = field(default_factory=list)
    steps: list[tuple[int, int, int]] = field(default_factory=list)
    phases: list[tuple[tuple[int, int, int], str]] = field(default_factory=list)
    systems: list[tuple[int, int]] = field(default_factory=list)

    def add(self, phase: Phase, states: int, title: str) -> None:
        self.phases.append(((len(self.steps), len(phase), states), title))
        self.most_steps = max(self.most_steps, len(phase))
        self.most_states = max(self.most_states, states)
        for deleted, terms in phase:
            self.steps.append((deleted, len(self.terms), len(terms)))
            self.terms += terms


def _tables(plan: Plan) -> _Tables:
    tables = _Tables()
    for factor in plan.factors:
        system = factor.recurrence.system if factor.recurrence else None
        tables.systems.append((len(tables.phases), len(system.small) if system else 0))
        if system:
            for n, phase in enumerate(system.small):
                tables.add(phase, 1, f"P_{n}")
            tables.add(system.head, 1, "head")
            tables.add(system.period, len(system.states), "period")
            tables.add(system.tail, len(system.states), "tail")
    sizes = (len(row) for term in tables.terms for row in (term.into, term.gains))
    width = tables.vertices = max(sizes, default=0) or 1
    tables.terms = [
        term._replace(
            into=(term.into + (GONE,) * width)[:width],
            gains=(term.gains + (0,) * width)[:width],
        )
        for term in tables.terms
    ]
    return tables
