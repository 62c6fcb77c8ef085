"""rpc on its own: its rate, its growth, its everyday commands, and C_50."""

import json
import re
import sys

from bench import CC, HERE, MODULUS, RPC, Bench, header, one_thread, require, row, spec
from series import box_extensions, limit_product, over

_KERNELS = {"add2_64": "count", "add4_64": "3 * count", "divide64": "count - e"}
_TALLY = """#include <stdio.h>
static unsigned long long tally;
__attribute__((destructor)) static void show(void) { printf("%llu\\n", tally); }
"""


def rate(bench: Bench) -> None:
    bench.once([*CC, HERE / "add_loop.c", "-o", "add_loop"])
    bare = bench.once(["./add_loop"]).numbers()[0]
    print(
        f"A bare loop does {bare / 1e9:.1f} billion additions a second on one core.\n"
    )
    header("Job, one thread", "Additions", "A second", "Share of the bare loop")
    for name, n, terms in (
        ("zigzag", 500, 5000),
        ("multicube", 30, 3200),
        ("box33", 7, 900),
    ):
        (timing,) = bench.race(one_thread([bench.program(name), n, terms, MODULUS]))
        # A second build, with a counter in each kernel, is run but not timed.
        source = (bench.folder / f"{name}.c").read_text()
        for kernel, additions in _KERNELS.items():
            opening = rf"(static void {kernel}\([^)]*\) {{)"
            source, found = re.subn(opening, rf"\1 tally += {additions};", source)
            require(found == 1, f"no kernel {kernel} to count in")
        (bench.folder / "tally.c").write_text(_TALLY + source)
        bench.once([*CC, f"-D{name.upper()}_MAIN", "tally.c", "-o", "tally"])
        count = bench.once(["./tally", n, terms, MODULUS]).numbers()[-1]
        speed = count / timing.seconds
        row(
            name,
            f"{count / 1e6:,.0f} million",
            f"{speed / 1e9:.1f} billion",
            f"{speed / bare:.0%}",
        )


def growth(bench: Bench) -> None:
    header("C, one modulus", "Time, peak memory", "Ten times the terms", "Ten times n")
    for name, n, terms in (
        ("zigzag", 500, 5000),
        ("three_rowed", 200, 2000),
        ("diamonds", 1000, 40_000),
        ("rows3", 60, 600),
    ):
        sizes = (n, terms), (n, 10 * terms), (10 * n, terms)
        base, *larger = bench.race(*([bench.program(name), *s, MODULUS] for s in sizes))
        row(
            f"{name}, n = {n:,}, {terms:,} terms",
            f"{base.seconds:.3f} s, {base.megabytes:.0f} MB",
            *(f"{t.seconds / base.seconds:.1f}x, {t.megabytes:.0f} MB" for t in larger),
        )


def commands(bench: Bench) -> None:
    header("Command, cache warm", "Time", "Peak memory")

    def timed(title: str, *words: object) -> list[str]:
        bench.once(words)
        (timing,) = bench.race(words)
        row(title, f"{timing.seconds:.2f} s", f"{timing.megabytes:.0f} MB")
        return timing.output.read_text().split()

    zigzag = spec("zigzag")
    timed("`rpc --help`", *RPC, "--help")
    timed(
        "`rpc series`, zigzag, n = 8, 20 terms",
        *RPC,
        "series",
        zigzag,
        "-n",
        8,
        "--terms",
        20,
    )
    for name in ("zigzag", "three_rowed", "double_diagonal", "multicube", "box33"):
        timed(f"`rpc compile`, {name}", *RPC, "compile", spec(name))
    timed(
        "`cc -O3`, multicube.c", *CC, "-fopenmp", "-c", bench.generate("multicube", "c")
    )
    timed("`rpc extensions`, zigzag, n = 200", *RPC, "extensions", zigzag, "-n", 200)
    timed(
        "`rpc order-polynomial`, zigzag, n = 50",
        *RPC,
        "order-polynomial",
        zigzag,
        "-n",
        50,
    )
    words = *RPC, "series", zigzag, "--format", "bfile", "-n"
    timed(
        "zigzag, n = 200, `--max-part 1`", *words, 200, "--terms", 401, "--max-part", 1
    )
    title = "zigzag, n = 500, 2,000 exact terms"
    native = timed(title, *words, 500, "--terms", 2000)[1::2]
    script = "import zigzag; print(*zigzag.series(500, 2000))"
    python = timed("the same in generated Python", sys.executable, "-c", script)
    require(python == native, "the two targets differ")
    for name in ("diamonds", "broken1", "schmidt2"):
        words = (
            *RPC,
            "series",
            spec(name),
            "-n",
            "inf",
            "--terms",
            10_000,
            "--format",
            "bfile",
        )
        found = timed(f"the limit of {name}, 10,000 exact terms", *words)[1::2]
        require(list(map(int, found)) == limit_product(name, 10_000), f"{name} differs")


def c50(bench: Bench) -> None:
    timing = bench.once(
        [*RPC, "rational", spec("multicube"), "-n", 50, "--format", "json"]
    )
    numerator = list(map(int, json.loads(timing.output.read_text())["numerator"]))
    require(sum(numerator) == box_extensions(50), "C_50 has the wrong sum")
    require(numerator == numerator[::-1], "C_50 is not symmetric")
    # rpc computed half and mirrored it. A strict pair on the side stops it from doing
    # that, and multiplies f by q / ((1 - q)(1 - q^2)).
    unmirrored = bench.folder / "unmirrored.pos"
    unmirrored.write_text(spec("multicube").read_text() + "fixed s, t\ns << t\n")
    terms = len(numerator) + 1
    words = "-n", 50, "--terms", terms, "--mod", MODULUS, "--format", "bfile"
    found = bench.once([*RPC, "series", unmirrored, *words]).numbers()[1::2]
    expected = over([0, *numerator], [1, 2, *range(1, 201)], terms)
    require(
        found == [c % MODULUS for c in expected], "the mirrored half of C_50 is wrong"
    )
    print(
        f"The exact C_50 took {timing.seconds:.0f} s and {timing.megabytes:,.0f} MB. Its "
        f"{len(numerator):,} coefficients are symmetric and sum to the number of linear extensions."
    )
