"""A family to the files of a generated module."""

from pathlib import PurePath

from rpc.choices import TARGETS, check_choice
from rpc.derive.symbolic import equations
from rpc.emit.banner import banner
from rpc.emit.c import c_sources
from rpc.emit.names import check_name
from rpc.emit.python import formatted, python_source
from rpc.errors import RpcError
from rpc.model.spec import Spec
from rpc.plan.model import Plan
from rpc.show.recurrence import Recurrence
from rpc.syntax.source import Source

_SHORT_WORK, _SHORT_LINES, _SHORT_WIDTH = 300, 32, 200


def compile_plan(
    plan: Plan, source: Source, target: str, choice: str
) -> dict[str, str]:
    check_choice("target", target, TARGETS)
    spec = plan.spec
    check_name(spec, target)
    # Only the file's own name shows, so the output does not depend on where it is.
    file = (
        f"{spec.name}.pos"
        if source.file.startswith("<")
        else PurePath(source.file).name
    )
    command = ["rpc", "compile", file, "--target", target]
    command += ["--plan", choice] if choice != "auto" else []
    lines = banner(command, source.text, _short_recurrence(spec))
    if target == "c":
        return c_sources(plan, spec.name, lines)
    return {f"{spec.name}.py": formatted(python_source(plan, spec.name, lines))}


def _short_recurrence(spec: Spec) -> str:
    try:
        text = Recurrence(spec, equations(spec, _SHORT_WORK)).format()
    except RpcError:
        return ""
    lines = text.split("\n")
    is_short = len(lines) <= _SHORT_LINES and max(map(len, lines)) <= _SHORT_WIDTH
    return text if is_short else ""
