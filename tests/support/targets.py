"""Getting at both targets."""

import os
import shutil
import subprocess
import sys
from difflib import unified_diff
from functools import cache
from itertools import islice
from pathlib import Path

import pytest

from rpc.errors import RpcError
from rpc.plan.planner import make_plan
from rpc.run.compiler import find_compiler
from rpc.run.interpreted import Interpreted
from rpc.run.native import Native

ROOT = Path(__file__).parents[2]
EXAMPLES = ROOT / "rpc" / "examples"
needs_cc = pytest.mark.skipif(not find_compiler(), reason="no C compiler")
TARGETS = ["python", pytest.param("c", marks=needs_cc)]


def needs(program):
    return pytest.mark.skipif(not shutil.which(program), reason=f"no {program}")


@cache
def _plan(spec, choice, counting):
    try:
        return make_plan(spec, choice, counting)
    except RpcError as error:
        assert "too large to derive" in error.message
        return None


def backend(spec, target, folder, choice="auto", counting=False):
    """The C is built without optimisation, which is quicker, and with no warning."""
    plan = _plan(spec, choice, counting)
    if plan is None:
        pytest.skip("the recurrence is too large to derive")
    if target == "python":
        return Interpreted.of(plan)
    folder = folder / f"{choice}{counting}{len(spec.elements)}"
    folder.mkdir()
    return Native.build(
        plan, find_compiler(), folder, [("-Wall", "-Wextra", "-Werror")]
    )


def command(*words, **options):
    """Run `rpc` as a user would."""
    return subprocess.run(
        [sys.executable, "-m", "rpc", *map(str, words)],
        **{"capture_output": True, "encoding": "utf-8", "cwd": EXAMPLES} | options,
    )


def output(*words, **options):
    """What a program prints. It must succeed."""
    done = subprocess.run(
        list(map(str, words)), capture_output=True, text=True, **options
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def write_module(family, target, folder):
    for name, text in family.compile(target).items():
        (folder / name).write_text(text, encoding="utf-8")


def assert_snapshot(path, text):
    """RPC_UPDATE=1 rewrites the file instead."""
    if os.environ.get("RPC_UPDATE"):
        path.write_text(text, encoding="utf-8")
    stored = path.read_text(encoding="utf-8")
    lines = unified_diff(stored.splitlines(True), text.splitlines(True), str(path))
    difference = "".join(islice(lines, 80))
    assert not difference, f"run with RPC_UPDATE=1 if this is meant:\n{difference}"
