"""Every message, as a user sees it."""

import random
from pathlib import Path

import pytest

import rpc
from support.sketch import seeds
from support.targets import EXAMPLES, assert_snapshot

AB = "block low, high\n"
BAD = {
    "misspelt name": AB + "low[i] < hihg[i+1]",
    "wrong case": AB + "Low[i] < high[i]",
    "undeclared name": AB + "source < low[1]",
    "missing index": AB + "low[i] < high",
    "index on a fixed element": "fixed a, b\na[1] < b",
    "less or equal": AB + "low[i] <= high[i]",
    "pasted greater or equal": AB + "low[i] ≥ high[i]",
    "open brace": AB + "low[i] < {high[i], high[i+1]\n",
    "open bracket": AB + "low[i < high[i]",
    "missing comma in a set": AB + "low[i] < {high[i] high[i+1]}",
    "empty set": AB + "low[i] < {}",
    "list without braces": "fixed a, b, c\na, b < c",
    "missing right side": AB + "low[i] <  # what?",
    "equals": "fixed a, b\na = b",
    "round brackets": AB + "low(i) < high(i)",
    "duplicate declaration": AB + "fixed top, low",
    "index in a declaration": "block a[i]",
    "keyword alone": "block",
    "misspelt keyword": "blok a, b",
    "named twice": "poset a\nposet b\nfixed x",
    "name with a dash": "poset my-poset\nfixed x",
    "not a name": "fixed a→b",
    "foreign comment": "// zigzag\n" + AB,
    "unknown index": AB + "low[j] < high[j]",
    "scaled index": AB + "low[2i] < high[i]",
    "copy 0": AB + "low[0] < high[1]",
    "past the last copy": AB + "low[n] < high[n+1]",
    "mixed indices": AB + "low[1] < high[i]",
    "long link": AB + "low[i-40] < high[i+40]",
    "huge index": AB + "low[i] < high[i+" + "9" * 5000 + "]",
    "negative weight": AB + "weight low = -1",
    "fractional weight": AB + "weight low = 1.5",
    "two weights": AB + "weight low = 2\nweight high, low = 3",
    "infinite coefficients": AB + "weight high = 0\nlow[i] < high[i+1]",
    "cycle": "fixed a, b, c\na < b < c\nc << a",
    "late cycle": AB + "low[i] < high[i+2]\nhigh[i+1] < high[i]\nhigh[i] < low[i]",
    "too many elements": "block " + ", ".join(f"a{k}" for k in range(300)),
    "wide characters and tabs": "fixed 頂点, b\n\t頂点 < c",
    "escape character": "fixed a\n\x1b[31m",
    "empty": "",
    "only comments": "# nothing yet\n",
}


def test_messages():
    pages = []
    for title, text in BAD.items():
        with pytest.raises(rpc.SpecError) as caught:
            rpc.parse(text)
        pages.append(f"== {title}\nerror: {caught.value}\n")
    assert_snapshot(Path(__file__).with_name("errors.txt"), "\n".join(pages))


@pytest.mark.parametrize(
    "content, message",
    [
        (None, "No such file"),
        ("folder", "is a folder"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\1\0", "binary file"),
        (bytes(64), "binary file"),
        (b"#" * 1_000_001, "larger than the limit"),
    ],
    ids=["absent", "folder", "picture", "zeros", "huge"],
)
def test_files_that_are_no_spec(tmp_path, content, message):
    path = tmp_path / "a.pos"
    if content == "folder":
        path.mkdir()
    elif content:
        path.write_bytes(content)
    with pytest.raises(rpc.SpecError, match=message):
        rpc.load(path)


@pytest.mark.parametrize("seed", seeds(6))
def test_mangled_specs_parse_or_get_a_message(seed, tmp_path):
    rng = random.Random(seed)
    specs = [path.read_bytes() for path in sorted(EXAMPLES.glob("*.pos"))]
    scraps = [
        "<",
        "<<",
        ">=",
        "{",
        "}",
        "[",
        "]",
        ",",
        ";",
        "=",
        "-",
        "+",
        "#",
        "i",
        "n",
        "0",
        "9",
        "a",
        "weight",
        "block",
        "fixed",
        "poset",
        "≺",
        "≤",
        "α",
        "²",
    ]
    scraps = [s.encode() for s in scraps] + [
        b"\n",
        b" ",
        b"\r",
        b"\xff",
        b"\x1c",
        b"\0",
    ]
    for _ in range(300):
        data = bytearray(rng.choice(specs))
        for _ in range(rng.randint(1, 4)):
            at = rng.randrange(len(data) + 1)
            data[at : at + rng.choice([0, 0, 1, 3, 30])] = rng.choice([*scraps, b""])
        (tmp_path / "m.pos").write_bytes(data)
        try:
            family = rpc.load(tmp_path / "m.pos")
        except rpc.SpecError as error:
            assert "m.pos" in str(error), data
        else:
            assert rpc.parse(family.to_spec())._spec == family._spec, data
