"""The generated Python, as a file that someone else takes."""

import ast
import os
import sys

import black
import pytest

import rpc
from support.hostile import HOSTILE
from support.targets import ROOT, assert_snapshot, command, output, write_module


@pytest.mark.parametrize("target", ["python", "c"])
@pytest.mark.parametrize(
    "name", ["zigzag", "three_rowed", "double_diagonal", "multicube"]
)
def test_generated_examples_are_fresh(name, target):
    for file, text in rpc.example(name).compile(target).items():
        assert_snapshot(ROOT / "generated_examples" / file, text)


@pytest.mark.parametrize("target", ["python", "c"])
def test_output_does_not_depend_on_the_hash_seed(target, tmp_path):
    for seed in "123":
        words = "compile", "crown.pos", "--target", target, "-o", tmp_path / seed
        assert (
            command(*words, env=os.environ | {"PYTHONHASHSEED": seed}).returncode == 0
        )
    outputs = [
        {p.name: p.read_bytes() for p in (tmp_path / s).iterdir()} for s in "123"
    ]
    assert outputs[0] == outputs[1] == outputs[2] != {}


def test_it_runs_alone_and_without_recursion(tmp_path):
    write_module(rpc.example("zigzag"), "python", tmp_path)
    script = (
        "import sys; sys.path.insert(0, '.'); import zigzag; sys.setrecursionlimit(30);"
        "print(zigzag.series(3000, 2), zigzag.rational(1), list(zigzag.table(2, 2)))"
    )
    printed = output(sys.executable, "-I", "-S", "-c", script, cwd=tmp_path)
    assert printed == "[1, 3000] ([1], [1, 2]) [[1, 1], [1, 2]]\n"


def test_it_is_typed_tidy_and_formatted(tmp_path):
    for name, plan in [
        ("crown", "auto"),
        ("diamond", "auto"),
        ("broken1", "recurrence"),
        ("schmidt2", "sweep"),
        ("secant", "transfer"),
    ]:
        write_module(rpc.example(name).using(plan=plan), "python", tmp_path)
        text = (tmp_path / f"{name}.py").read_text()
        assert black.format_str(text, mode=black.Mode()) == text
    output(sys.executable, "-m", "mypy", "--strict", ".", cwd=tmp_path)
    output(
        sys.executable,
        "-m",
        "ruff",
        "check",
        "--config",
        ROOT / "pyproject.toml",
        cwd=tmp_path,
    )


def test_the_banner():
    banner = ast.get_docstring(ast.parse(rpc.example("zigzag").compile()["zigzag.py"]))
    for part in ("rpc compile zigzag.pos", "block low, high", "F1(m; x1)", "series(n"):
        assert part in banner


def test_a_users_text_stays_text():
    (source,) = rpc.parse(HOSTILE).compile().values()
    module = {}
    exec(source, module)
    assert '# */ """ \\N{' in module["__doc__"]
    # At n = 0 the two fixed elements are unrelated.
    assert module["series"](0, 4) == [1, 2, 3, 4]


def test_arguments():
    module = rpc.example("diamonds").module()
    assert module.series(3, 0) == []
    assert list(module.table(0, 5)) == []
    assert module.series(10**12, 5) == module.limit(5) == [1, 1, 3, 4, 7]
    assert module.series(2, 5, mod=10**40) == [1, 1, 3, 4, 7]
    for call in (
        lambda: module.series(-1, 5),
        lambda: module.series(1, 5, mod=0),
        lambda: module.table(1, -5),
    ):
        with pytest.raises(ValueError, match="at least"):
            call()
    with pytest.raises(TypeError):
        module.rational(1.5)


@pytest.mark.parametrize(
    "name, target, message",
    [
        ("random", "python", "shadow"),
        ("lambda", "python", "cannot be a Python module"),
        ("my-poset", "python", "cannot be a Python module"),
        ("3rows", "c", "cannot be a C prefix"),
        ("α", "c", "cannot be a C prefix"),
        ("stdio", "c", "shadow"),
    ],
)
def test_unusable_names(name, target, message):
    with pytest.raises(rpc.SpecError, match=message):
        rpc.parse("fixed a", name).compile(target)
