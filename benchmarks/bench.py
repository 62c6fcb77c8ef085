"""Building programs, timing them, and printing tables.

A child's peak memory starts from its parent's, so this process never imports rpc.
"""

import os
import subprocess
import sys
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
MODULUS = 2**61 - 1
RPC = sys.executable, "-m", "rpc"
CC = "cc", "-O3", "-march=native"
Command = Sequence[object]


class Timing(NamedTuple):
    seconds: float
    megabytes: float
    output: Path

    def numbers(self) -> list[int]:
        return list(map(int, self.output.read_text().split()))


@dataclass
class Bench:
    folder: Path
    yardsticks: Path
    repeats: int

    def once(self, command: Command, name: str = "output") -> Timing:
        output = self.folder / f"{name}.txt"
        with output.open("wb") as stream:
            start = time.perf_counter()
            child = subprocess.Popen(
                list(map(str, command)), stdout=stream, cwd=self.folder
            )
            _, status, usage = os.wait4(child.pid, 0)
            seconds = time.perf_counter() - start
        child.returncode = status
        require(status == 0, f"{command} failed")
        unit = 1 if sys.platform == "darwin" else 1024
        return Timing(seconds, usage.ru_maxrss * unit / 1e6, output)

    def race(self, *commands: Command) -> list[Timing]:
        """The commands take turns, so that a noisy spell falls on all of them."""
        rounds = [
            [self.once(command, f"output{k}") for k, command in enumerate(commands)]
            for _ in range(self.repeats)
        ]
        return [
            Timing(
                median(t.seconds for t in runs),
                max(t.megabytes for t in runs),
                runs[0].output,
            )
            for runs in zip(*rounds)
        ]

    def generate(self, name: str, target: str) -> Path:
        self.once([*RPC, "compile", spec(name), "--target", target])
        return self.folder / f"{name}.{'c' if target == 'c' else 'py'}"

    def program(self, name: str) -> Path:
        """The generated C of a shipped spec, built as a program."""
        if not (self.folder / name).exists():
            source = self.generate(name, "c")
            self.once([*CC, "-fopenmp", f"-D{name.upper()}_MAIN", source, "-o", name])
        return self.folder / name


def spec(name: str) -> Path:
    return HERE.parent / "rpc" / "examples" / f"{name}.pos"


def one_thread(command: Command) -> Command:
    return ["env", "OMP_NUM_THREADS=1", *command]


def require(holds: bool, message: str) -> None:
    if not holds:
        sys.exit(f"benchmark stopped: {message}")


def header(*titles: str) -> None:
    row(*titles)
    row(*["---"] * len(titles))


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)
