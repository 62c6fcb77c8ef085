"""Generated code beside hand-written programs and Normaliz.

    python benchmarks/run.py YARDSTICKS [SECTION ...]

docs/benchmarks.md gives the method and the current figures.
"""

import argparse
import os
import platform
import tempfile
from pathlib import Path

import peers
import scale
from bench import Bench

SECTIONS = {
    "yardsticks": peers.yardsticks,
    "normaliz": peers.normaliz,
    "rate": scale.rate,
    "growth": scale.growth,
    "commands": scale.commands,
    "c50": scale.c50,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument(
        "yardsticks", type=Path, help="holds zigzag.c, zigzag.py and box.c"
    )
    parser.add_argument("sections", nargs="*", help=f"any of {', '.join(SECTIONS)}")
    parser.add_argument("--repeats", type=int, default=5, help="the median is reported")
    arguments = parser.parse_args()
    if unknown := set(arguments.sections) - set(SECTIONS):
        parser.error(f"no such section: {', '.join(sorted(unknown))}")
    print(
        f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}"
    )
    with tempfile.TemporaryDirectory() as folder:
        os.environ["RPC_CACHE_DIR"] = f"{folder}/cache"
        bench = Bench(Path(folder), arguments.yardsticks.absolute(), arguments.repeats)
        for name in arguments.sections or SECTIONS:
            print(f"\n### {name}\n", flush=True)
            SECTIONS[name](bench)


if __name__ == "__main__":
    main()
