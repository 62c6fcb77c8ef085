"""Putting the cases to generated modules."""

import subprocess
import tempfile
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from rpc.check.cases import Case, cases
from rpc.errors import RpcError
from rpc.model.spec import Spec
from rpc.plan.model import Method, Plan
from rpc.run.compiler import BuildFailed, build, find_compiler
from rpc.run.interpreted import Interpreted, import_source
from rpc.run.native import Native
from rpc.run.request import Answer, Request

_AFFORDABLE = 14  # log2 of the passes that a method may take on a case


def check_plan(plan: Plan) -> Iterator[str]:
    """Check each of the plan's methods in both targets, and say what was checked.

    Small requests would all fall to one method, so each is tried alone.
    """
    every, compiler = list(cases(plan.spec)), find_compiler()
    for method in filter(plan.uses, Method):
        alone = _favouring(plan, method)
        chosen = [case for case in every if _is_affordable(alone, case.request)]
        if not chosen:
            yield f"{method}: skipped, as even small cases are too large for it"
            continue
        yield _compare(f"Python, {method}", Interpreted.of(alone).answer, chosen)
        if compiler is None:
            yield f"C, {method}: skipped, as no C compiler was found"
            continue
        with tempfile.TemporaryDirectory() as folder:
            try:
                native = Native.build(alone, compiler, Path(folder))
            except BuildFailed as error:
                raise RpcError(f"the generated C does not build: {error}") from None
            yield _compare(f"C, {method}", native.answer, chosen)


def check_file(spec: Spec, path: Path) -> str:
    """Check a generated NAME.py or NAME.c that is already on disk."""
    if path.suffix not in (".py", ".c") or not path.is_file():
        raise RpcError(f"{path} is not a generated .py or .c file")
    every = list(cases(spec))
    try:
        if path.suffix == ".py":
            module = import_source(path.read_text(encoding="utf-8"), path.stem)
            return _compare(str(path), Interpreted(module).answer, every)
        return _check_program(path, every)
    except RpcError:
        raise
    except Exception as error:  # the file may hold anything
        raise RpcError(f"{path} does not run: {error}") from None


def _check_program(path: Path, every: list[Case]) -> str:
    compiler = find_compiler()
    if compiler is None:
        raise RpcError(f"no C compiler was found to build {path}", "set CC")
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder) / "program"
        build([*compiler, f"-D{path.stem.upper()}_MAIN"], path.absolute(), program)

        def answer(request: Request) -> Answer:
            words = [program, request.n, request.terms, *filter(None, [request.mod])]
            output = subprocess.check_output(list(map(str, words)))
            return Answer(list(map(int, output.split())), [])

        plain = (c for c in every if c.request.question == "series")
        return _compare(str(path), answer, (c for c in plain if not c.request.max_part))


def _favouring(plan: Plan, method: Method) -> Plan:
    factors = []
    for factor in plan.factors:
        costs = tuple(c for c in factor.costs if c.method is method) or factor.costs
        factors.append(factor._replace(costs=costs))
    return plan._replace(factors=tuple(factors))


def _is_affordable(plan: Plan, request: Request) -> bool:
    question, n, terms, max_part, _ = request
    if question == "rational":
        terms = plan.spec.size(n) * plan.spec.total_weight(n)
    return all(
        cost.method is not Method.TRANSFER
        or cost.log2(n, terms, max_part) <= _AFFORDABLE
        for factor in plan.factors
        for cost in factor.costs
        if len(factor.costs) == 1
    )


def _compare(
    title: str, answer: Callable[[Request], Answer], every: Iterable[Case]
) -> str:
    done = []
    for case in every:
        found = case.found(answer(case.request))
        if found != case.expected:
            asked = ", ".join(
                f"{key} = {value}"
                for key, value in case.request._asdict().items()
                if key != "question" and (value or key == "n")
            )
            raise RpcError(
                f"{title} is wrong for the {case.request.question} at {asked}\n"
                f"  it gives       {found}\n  the count is   {case.expected}"
            )
        done.append(case.request.n)
    if not done:
        raise RpcError(f"{title} was not checked: the poset is too large to count")
    return f"{title}: {len(done)} cases agree with the direct count, n <= {max(done)}"
