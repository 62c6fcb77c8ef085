"""Terminals, pipes and signals."""

import os
import pty
import re
import select
import signal
import subprocess
import sys

import pytest

from support.targets import EXAMPLES, needs_cc

RPC = sys.executable, "-m", "rpc"
ADVANCED = re.compile(rb"working +[1-9]")


def on_terminal(line, **environment):
    master, slave = pty.openpty()
    process = subprocess.Popen(
        [*RPC, *line.split()],
        cwd=EXAMPLES,
        env=os.environ | {"TERM": "xterm", "NO_COLOR": ""} | environment,
        stdout=subprocess.PIPE,
        stderr=slave,
        start_new_session=True,
    )
    os.close(slave)
    return process, master


def read(master, until=None):
    said = b""
    while (
        not (until and until.search(said)) and select.select([master], [], [], 120)[0]
    ):
        try:
            chunk = os.read(master, 4096)
        except OSError:
            chunk = b""
        if not chunk:
            break
        said += chunk
    return said


@needs_cc
@pytest.mark.parametrize("sent", [signal.SIGINT, signal.SIGTERM])
def test_progress_shows_and_a_signal_stops_the_native_work(sent):
    process, master = on_terminal("series zigzag.pos -n 9000 --terms 30000 --mod 7")
    with process:
        shown = read(master, until=ADVANCED)
        process.send_signal(sent)
        assert ADVANCED.search(shown)
        said = read(master)
        assert (process.wait(), process.stdout.read()) == (130, b"")
    os.close(master)
    assert b"interrupted" in said
    assert b"Traceback" not in said
    with pytest.raises(ProcessLookupError):
        os.killpg(process.pid, 0)


@pytest.mark.parametrize("no_color, coloured", [("", True), ("1", False)])
def test_colour(no_color, coloured):
    process, master = on_terminal("rational absent.pos", NO_COLOR=no_color)
    with process:
        assert (b"\x1b[" in read(master)) == coloured
    os.close(master)


@needs_cc
def test_a_closed_pipe_is_no_error():
    line = ["series", "diamond.pos", "--terms", "200000", "--format", "bfile"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*RPC, *line], cwd=EXAMPLES, **pipes) as process:
        assert process.stdout.readline() == b"0 1\n"
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)
