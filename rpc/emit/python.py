"""The Python target."""

from rpc.emit.render import render
from rpc.errors import printable
from rpc.plan.model import Plan


def python_source(plan: Plan, name: str, banner: list[str]) -> str:
    """The module, ready to run. `formatted` makes it ready to read."""
    text = "\n".join(printable(line).rstrip() for line in banner)
    text = text.replace("\\", "\\\\").replace('"', '\\"')
    return render("python/module.py.j2", plan, name, text)


def formatted(source: str) -> str:
    import black
    from black.mode import TargetVersion

    mode = black.Mode(target_versions={TargetVersion.PY311})
    return black.format_str(source, mode=mode)
