"""Getting at both targets."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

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


def backend(spec, target, folder, choice="auto", counting=False):
    """The C is built without optimisation, which is quicker, and with no warning."""
    plan = make_plan(spec, choice, counting)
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
