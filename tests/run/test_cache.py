"""Building once, and carrying on when building fails."""

import os
from concurrent.futures import ThreadPoolExecutor

import pytest

from support.targets import command, needs_cc

SERIES = "series", "zigzag.pos", "-n", "8", "--terms", "4", "--format", "list"
ANSWER = "1, 8, 37, 135\n"


@pytest.fixture
def setup(tmp_path):
    """An empty cache, and a compiler that logs its calls and fails when told to."""
    compiler = tmp_path / "cc"
    compiler.write_text(
        f'#!/bin/sh\necho >> "{tmp_path}/log"\n'
        f'if [ -e "{tmp_path}/broken" ]; then echo "error: disk full" >&2; exit 1; fi\n'
        'exec cc "$@" -O0\n'
    )
    compiler.chmod(0o755)
    return os.environ | {"RPC_CACHE_DIR": str(tmp_path / "cache"), "CC": str(compiler)}


@needs_cc
def test_concurrent_runs_build_once(setup, tmp_path):
    with ThreadPoolExecutor(4) as pool:
        runs = list(pool.map(lambda _: command(*SERIES, env=setup), range(4)))
    assert {(run.stdout, run.stderr) for run in runs} == {(ANSWER, "")}
    assert len(list(tmp_path.glob("cache/*/runner"))) == 1
    calls = (tmp_path / "log").read_text()
    assert len(calls) <= 2  # a compiler without OpenMP takes a second try
    assert command(*SERIES, env=setup).stdout == ANSWER
    assert (tmp_path / "log").read_text() == calls


@needs_cc
def test_a_damaged_entry_is_built_again(setup, tmp_path):
    command(*SERIES, env=setup)
    (program,) = tmp_path.glob("cache/*/runner")
    program.write_bytes(program.read_bytes()[:999])
    done = command(*SERIES, env=setup)
    assert (done.stdout, done.stderr) == (ANSWER, "")


@needs_cc
def test_a_failed_build_is_not_kept(setup, tmp_path):
    (tmp_path / "broken").touch()
    done = command(*SERIES, env=setup)
    assert done.stdout == ANSWER
    assert "disk full" in done.stderr
    assert not [path for path in (tmp_path / "cache").iterdir() if path.is_dir()]
    (tmp_path / "broken").unlink()
    assert command(*SERIES, env=setup).stderr == ""


@needs_cc
def test_a_cache_that_cannot_be_made(setup, tmp_path):
    (tmp_path / "cache").write_text("a file")
    done = command(*SERIES, env=setup)
    assert (done.stdout, done.stderr) == (ANSWER, "")


def test_without_a_compiler_python_runs_and_says_so_once(tmp_path):
    bare = os.environ | {"PATH": str(tmp_path), "CC": ""}
    done = command(
        "extensions", "zigzag.pos", "-n", "1..4", "--format", "list", env=bare
    )
    assert done.stdout == "1, 5, 61, 1385\n"  # OEIS A000111 (N. J. A. Sloane)
    assert done.stderr == (
        "note: no C compiler was found, so rpc runs the generated Python, which is slower\n"
    )
