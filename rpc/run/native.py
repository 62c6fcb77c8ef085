"""Running the generated C.

It runs as a child process, so Ctrl-C ends it at once and no fault in it can harm
the caller. templates/c/runner.c.j2 describes what passes between the two.
"""

import os
import struct
import subprocess
import sys
import tempfile
from array import array
from collections.abc import Sequence
from pathlib import Path
from typing import IO

from rpc.emit.c import c_sources, runner_source
from rpc.errors import RpcError, TooLarge
from rpc.plan.model import Plan
from rpc.run.compiler import FLAGS, build
from rpc.run.memory import machine_memory
from rpc.run.request import Answer, Progress, Request

PROGRAM = "runner.exe" if os.name == "nt" else "runner"
_TOO_LARGE = (102, 103, -9)  # two of the module's codes, and a kill by the kernel


class Native:
    def __init__(self, program: Path, threads: int | None = None) -> None:
        self.program, self.threads = program, threads

    @staticmethod
    def build(
        plan: Plan,
        compiler: list[str],
        folder: Path,
        choices: Sequence[Sequence[str]] = FLAGS,
    ) -> "Native":
        """Raises BuildFailed."""
        files = c_sources(plan, "poset", []) | {
            "runner.c": runner_source(plan, "poset")
        }
        for name, text in files.items():
            (folder / name).write_text(text, encoding="utf-8")
        build(compiler, folder / "runner.c", folder / PROGRAM, choices)
        return Native(folder / PROGRAM)

    def answer(self, request: Request, progress: Progress | None = None) -> Answer:
        return self._run(request, str(request.mod or 0), progress)

    def bits(self, request: Request) -> int:
        return self._run(request, "bits", None).numbers[0]

    def _run(self, request: Request, modulus: str, progress: Progress | None) -> Answer:
        question, n, terms, max_part, _ = request
        max_part = terms if max_part is None else min(max_part, terms)
        words = (self.program, question, n, terms, max_part, modulus, machine_memory())
        threads = {"OMP_NUM_THREADS": str(self.threads)} if self.threads else {}
        with tempfile.TemporaryFile() as output:
            with subprocess.Popen(
                list(map(str, words)),
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=subprocess.PIPE,
                env=threads | dict(os.environ),
            ) as child:
                try:
                    said = _listen(child, progress)
                    status = child.wait()
                finally:
                    child.kill()
            if status in _TOO_LARGE:
                raise TooLarge(
                    "this request needs more memory than the machine has",
                    "try a smaller n, or fewer terms",
                )
            if status:
                raise RpcError(f"the generated C failed with status {status}: {said}")
            output.seek(0)
            return Answer(_read_list(output), _read_list(output))


def _listen(child: "subprocess.Popen[bytes]", progress: Progress | None) -> str:
    """Pass on the child's dots as progress, and return whatever else it says."""
    said = b""
    while child.stderr and (chunk := os.read(child.stderr.fileno(), 4096)):
        said += chunk.strip(b".")
        if progress:
            progress(chunk.count(b".") / 1000)
    return said.decode(errors="replace").strip()


def _read_list(stream: IO[bytes]) -> list[int]:
    count, limbs = struct.unpack("=QQ", stream.read(16) or bytes(16))
    words = array("Q")
    words.fromfile(stream, count * limbs)
    signs = array("b", stream.read(count))
    if sys.byteorder == "big":
        words.byteswap()
    data, size = memoryview(words).cast("B"), 8 * limbs
    return [
        sign * int.from_bytes(data[k * size : (k + 1) * size], "little")
        for k, sign in enumerate(signs)
    ]
