"""Races against other programs. Each checks first that both sides agree."""

import json
import sys
from importlib.util import find_spec

from bench import (
    CC,
    HERE,
    MODULUS,
    RPC,
    Bench,
    Command,
    Timing,
    header,
    one_thread,
    require,
    row,
    spec,
)
from series import over

_C_JOBS = (
    ("zigzag", 500, 5000, "zigzag", (), "1/3"),
    ("multicube", 30, 3200, "box", (2, 2), "1/2"),
    ("box33", 7, 900, "box", (3, 3), "1/2"),
)
_NORMALIZ_JOBS = (
    ("multicube", 4),
    ("zigzag", 14),
    ("three_rowed", 10),
    ("diamonds", 18),
)


def yardsticks(bench: Bench) -> None:
    peers: dict[str, Command] = {}
    for file in ("zigzag.c", "box.c", "zigzag.py"):
        path = bench.yardsticks / file
        if not path.is_file():
            print(f"Skipping the races against {file}: it is absent.\n")
        elif path.suffix == ".py":
            peers[file] = [sys.executable, path]
        else:
            bench.once([*CC, path, "-o", f"by_hand_{path.stem}"])
            peers[file] = [f"./by_hand_{path.stem}"]
    header(
        "Job",
        "Yardstick",
        "rpc",
        "Ratio",
        "One thread",
        "Target",
        "Peak MB, yardstick / rpc",
    )

    for name, n, terms, peer, shape, target in _C_JOBS:
        if f"{peer}.c" in peers:
            ours = [bench.program(name), n, terms, MODULUS]
            runs = bench.race(
                [*peers[f"{peer}.c"], *shape, n, terms], ours, one_thread(ours)
            )
            require(
                runs[0].numbers() == runs[1].numbers() == runs[2].numbers(),
                f"{name} differs",
            )
            _report(f"C, {name}, n = {n}, {terms:,} terms", target, *runs)

    if "zigzag.py" in peers:
        bench.generate("zigzag", "python")
        script = "import zigzag; print(*zigzag.series(150, 2000))"
        runs = bench.race(
            [*peers["zigzag.py"], 150, 2000], [sys.executable, "-c", script]
        )
        require(runs[0].numbers() == runs[1].numbers(), "the Python zigzag differs")
        _report("Python, zigzag, n = 150, 2,000 exact terms", "1/2", *runs, runs[1])

    if "box.c" in peers:
        ours = [*RPC, "rational", spec("multicube"), "-n", 30, "--format", "json"]
        bench.once(ours)  # warms the cache
        runs = bench.race([*peers["box.c"], 2, 2, 30, 3200], ours, one_thread(ours))
        answer = json.loads(runs[1].output.read_text())
        series = over(list(map(int, answer["numerator"])), answer["denominator"], 3200)
        require([c % MODULUS for c in series] == runs[0].numbers(), "C_30 differs")
        _report("`rpc rational`, multicube, n = 30, exact", "2.5", *runs)


def _report(
    job: str, target: str, theirs: Timing, ours: Timing, single: Timing
) -> None:
    row(
        job,
        f"{theirs.seconds:.2f} s",
        f"{ours.seconds:.2f} s",
        f"{ours.seconds / theirs.seconds:.2f}",
        f"{single.seconds / theirs.seconds:.2f}",
        target,
        f"{theirs.megabytes:.0f} / {ours.megabytes:.0f}",
    )


def normaliz(bench: Bench) -> None:
    if find_spec("PyNormaliz") is None:
        print("Skipping Normaliz: PyNormaliz is not installed.")
        return
    header("Exact f(q)", "Normaliz", "Generated Python", "Ratio", "Target")
    for name, n in _NORMALIZ_JOBS:
        run = bench.once([sys.executable, HERE / "normaliz.py", name, n])
        theirs, ours = map(float, run.output.read_text().split())
        ratio = f"1/{theirs / ours:,.0f}"
        row(
            f"{name}, n = {n}",
            f"{theirs:.1f} s",
            f"{ours * 1000:.1f} ms",
            ratio,
            "1/1,000",
        )
