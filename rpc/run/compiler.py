"""Finding a C compiler and building with it."""

import os
import shlex
import shutil
import subprocess
from collections.abc import Sequence
from pathlib import Path

# The first set that works is used.
FLAGS = (("-O3", "-march=native", "-fopenmp"), ("-O3", "-march=native"), ("-O3",), ())


class BuildFailed(Exception):
    pass


def find_compiler() -> list[str] | None:
    """The command in CC if that is set, or else the first usual one on the PATH."""
    try:
        chosen = shlex.split(os.environ.get("CC", ""))
    except ValueError:
        return None
    for program, *flags in [chosen] if chosen else (["cc"], ["gcc"], ["clang"]):
        if found := shutil.which(program):
            return [os.path.abspath(found), *flags]
    return None


def build(
    compiler: list[str],
    source: Path,
    program: Path,
    choices: Sequence[Sequence[str]] = FLAGS,
) -> None:
    reason = ""
    for flags in choices:
        command = [*compiler, *flags, str(source), "-o", str(program)]
        try:
            done = subprocess.run(
                command, capture_output=True, stdin=subprocess.DEVNULL
            )
        except OSError as error:
            raise BuildFailed(error.strerror) from None
        if done.returncode == 0 and program.is_file():
            return
        lines = done.stderr.decode(errors="replace").splitlines()
        errors = [line for line in lines if "error" in line] or lines
        reason = errors[0] if errors else f"exit status {done.returncode}"
    raise BuildFailed(reason)
