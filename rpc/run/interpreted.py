"""Running the generated Python."""

from types import ModuleType

from rpc.emit.python import python_source
from rpc.plan.model import Plan
from rpc.run.request import Answer, Progress, Request


def import_source(source: str, name: str) -> ModuleType:
    module = ModuleType(name)
    exec(compile(source, f"<generated {name!r}>", "exec"), module.__dict__)
    return module


class Interpreted:
    def __init__(self, module: ModuleType) -> None:
        self.module = module

    @staticmethod
    def of(plan: Plan) -> "Interpreted":
        source = python_source(plan, "poset", [])
        return Interpreted(import_source(source, plan.spec.name))

    def answer(self, request: Request, progress: Progress | None = None) -> Answer:
        module = self.module
        question, n, terms, max_part, mod = request
        if question == "series":
            return Answer(module.series(n, terms, mod=mod, max_part=max_part), [])
        if question == "table":
            rows = module.table(n, terms, mod=mod)
            return Answer([number for row in rows for number in row], [])
        if question == "extensions":
            return Answer([module._extensions(n, mod)], [])
        if mod is None:
            return Answer(*module.rational(n))
        poset = module._Poset(n)
        shape = module._shape(poset)
        return Answer(module._numerator(poset, shape, mod), shape.denominator)

    def bits(self, request: Request) -> int:
        module = self.module
        question, n, terms, _, _ = request
        if question == "extensions":
            return int(module._Poset(n).extension_bits() * 1.000001) + 2
        if question == "rational":
            poset = module._Poset(n)
            return int(module._numerator_bits(poset, module._shape(poset)))
        terms = max(terms, 1)
        posets = map(module._Poset, range(n + 1) if question == "table" else [n])
        return max(int(module._series_bits(poset, terms, terms)) for poset in posets)
