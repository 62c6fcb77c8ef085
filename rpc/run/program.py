"""The program for one spec: its cached C if there is a compiler, or else its Python."""

import warnings
from dataclasses import replace
from functools import cache, lru_cache

from rpc.errors import RpcError
from rpc.model.limit import Limit, find_limit
from rpc.model.spec import Spec
from rpc.plan.model import Plan
from rpc.plan.planner import make_plan
from rpc.run.cache import Entry
from rpc.run.compiler import BuildFailed, find_compiler
from rpc.run.interpreted import Interpreted
from rpc.run.memory import check_memory
from rpc.run.native import Native
from rpc.run.request import Backend, Request

_plan = lru_cache(maxsize=64)(make_plan)
_failed: set[str] = set()  # the builds that this process has given up on


def backend_for(
    spec: Spec, choice: str, request: Request, threads: int | None = None
) -> Backend:
    """What will answer the request. Raises RpcError if it cannot fit in memory."""
    counting = request.question == "extensions"

    def plan() -> Plan:
        return _plan(spec, choice, counting)

    compiler = find_compiler()
    description = repr((replace(spec, name=""), choice, counting))
    entry = Entry(description, compiler) if compiler else None
    cached = entry.costs() if entry else None
    limit = find_limit(spec)
    costs = cached or [factor.costs for factor in plan().factors]
    check_memory(spec, limit if isinstance(limit, Limit) else None, costs, request)
    if entry is None:
        _say_once("no C compiler was found")
        return _interpreted(spec, choice, counting)
    if not cached and entry.folder.name not in _failed:
        try:
            entry.build(plan)
        except (BuildFailed, OSError) as error:
            _failed.add(entry.folder.name)
            _say_once(f"the C build failed ({error})")
    if not cached and entry.folder.name in _failed:
        return _interpreted(spec, choice, counting)
    return Native(entry.program, threads)


def limit_of(spec: Spec) -> Limit:
    limit = find_limit(spec)
    if not isinstance(limit, Limit):
        raise RpcError(limit.reason, "ask for a finite n")
    return limit


@lru_cache(maxsize=64)
def _interpreted(spec: Spec, choice: str, counting: bool) -> Interpreted:
    return Interpreted.of(_plan(spec, choice, counting))


@cache
def _say_once(cause: str) -> None:
    message = f"{cause}, so rpc runs the generated Python, which is slower"
    warnings.warn(message, RuntimeWarning, stacklevel=2)
