"""Built programs, kept between runs.

An entry is built aside and renamed into place, so it is whole or absent. Its record
holds the program's digest, so a damaged entry is built again.
"""

import atexit
import hashlib
import json
import os
import platform
import shutil
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path

from platformdirs import user_cache_dir

from rpc.plan.model import Cost, Growth, Method, Plan
from rpc.resources import PACKAGE, data_folder
from rpc.run.native import PROGRAM, Native

Costs = list[tuple[Cost, ...]]  # for each factor


class Entry:
    def __init__(self, description: str, compiler: list[str]) -> None:
        stat = os.stat(compiler[0])
        key = (description, compiler, stat.st_size, stat.st_mtime_ns, _fingerprint())
        self.compiler = compiler
        self.folder = _root() / _digest(repr(key).encode())[:32]
        self.program = self.folder / PROGRAM

    def costs(self) -> Costs | None:
        """The plan's estimates if the entry is sound, so a warm run need not plan."""
        try:
            record = json.loads((self.folder / "record.json").read_bytes())
            if record["digest"] != _digest(self.program.read_bytes()):
                return None
            costs = [
                tuple(Cost(Method(m), Growth(*a), Growth(*b), d) for m, a, b, d in row)
                for row in record["costs"]
            ]
        except (OSError, ValueError, LookupError, TypeError):
            return None
        return costs if os.access(self.program, os.X_OK) else None

    def build(self, plan: Callable[[], Plan]) -> None:
        """Raises BuildFailed or OSError, and then leaves nothing behind."""
        from filelock import FileLock

        with FileLock(self.folder.with_suffix(".lock")):
            if self.costs() is not None:  # another run built it meanwhile
                return
            draft = self.folder.with_suffix(".draft")
            for stale in (draft, self.folder):
                shutil.rmtree(stale, ignore_errors=True)
            try:
                draft.mkdir()
                program = Native.build(plan(), self.compiler, draft).program
                record = {
                    "digest": _digest(program.read_bytes()),
                    "costs": [factor.costs for factor in plan().factors],
                }
                (draft / "record.json").write_text(json.dumps(record))
                draft.rename(self.folder)
            finally:
                shutil.rmtree(draft, ignore_errors=True)


def _root() -> Path:
    root = Path(os.environ.get("RPC_CACHE_DIR") or user_cache_dir("rpc-posets"))
    with suppress(OSError):
        root.mkdir(mode=0o700, parents=True, exist_ok=True)
    return root.absolute() if root.is_dir() and os.access(root, os.W_OK) else _scratch()


@cache
def _scratch() -> Path:
    folder = tempfile.mkdtemp(prefix="rpc-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return Path(folder)


@cache
def _fingerprint() -> str:
    """Of rpc's own code, and of the processor, since -march=native depends on it."""
    files = sorted([*PACKAGE.rglob("*.py"), *data_folder("templates").rglob("*.j2")])
    processor = platform.node()
    with suppress(OSError, StopIteration), open("/proc/cpuinfo") as lines:
        processor = next(x for x in lines if x.startswith(("flags", "Features")))
    return _digest(b"".join(map(Path.read_bytes, files)) + processor.encode())


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()
