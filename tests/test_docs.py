"""The manual's examples do what it says."""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import rpc
from rpc import limits
from rpc.resources import shipped_specs
from support.targets import EXAMPLES, ROOT, assert_snapshot, needs_cc

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    text = page.read_text(encoding="utf-8")
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.DOTALL | re.MULTILINE)


def pages_with(language):
    chosen = [page for page in PAGES if blocks(page, language)]
    return pytest.mark.parametrize("page", chosen, ids=lambda page: page.name)


@needs_cc
@pages_with("console")
def test_shell_examples(page, tmp_path):
    (tmp_path / "rpc").mkdir()
    (tmp_path / "rpc" / "examples").symlink_to(EXAMPLES)
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    for session in re.split(r"^\$ ", "".join(blocks(page, "console")), flags=re.M)[1:]:
        line, expected = session.split("\n", 1)
        done = subprocess.run(
            f"({line.removeprefix('./run ')}) 2>&1",
            shell=True,
            cwd=tmp_path,
            env=os.environ | {"PATH": path},
            stdout=subprocess.PIPE,
            encoding="utf-8",
        )
        assert done.stdout == expected, line


@pages_with("pycon")
def test_python_examples(page):
    text = "\n".join(blocks(page, "pycon"))
    test = doctest.DocTestParser().get_doctest(text, {}, page.name, str(page), 0)
    assert doctest.DocTestRunner().run(test).failed == 0


@pages_with("pos")
def test_specs(page):
    assert all(rpc.parse(text).name != "poset" for text in blocks(page, "pos"))


def test_links_lead_somewhere():
    for page in PAGES:
        for target in re.findall(r"\]\(([^)#]+)[)#]", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), (page.name, target)


def test_the_picture_is_fresh():
    assert_snapshot(ROOT / "docs" / "diamonds.svg", rpc.example("diamonds").draw(3))


def test_every_example_and_limit_is_listed():
    text = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    assert all(f"| `{name}` |" in text for name in shipped_specs())
    assert all(f"| {v:,}" in text for name, v in vars(limits).items() if name.isupper())
