"""Different ways to save or write one spec."""

import codecs

import pytest

import rpc

TEXT = "# Café\nposet z\nblock low, high\nlow[i] < high[i]\nlow[i-1] < high[i]\n"
SAVED = {
    "bom": codecs.BOM_UTF8 + TEXT.encode(),
    "utf-16": TEXT.encode("utf-16"),
    "utf-16-be with a mark": codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be"),
    "utf-16-le without": TEXT.encode("utf-16-le"),
    "utf-16-be without": TEXT.encode("utf-16-be"),
    "a comment in shift-jis": TEXT.replace("Café", "順序、").encode("cp932"),
    "utf-32": TEXT.encode("utf-32"),
    "windows-1252": TEXT.replace("-", "–").replace(", ", ",\xa0").encode("cp1252"),
}
TYPED = {
    "crlf": TEXT.replace("\n", "\r\n"),
    "cr": TEXT.replace("\n", "\r"),
    "tabs": TEXT.replace(" ", "\t"),
    "non-breaking spaces": TEXT.replace(" ", "\xa0"),
    "minus": TEXT.replace("-", "−"),
    "precedes": TEXT.replace("<", "≺"),
    "covers": TEXT.replace("<", "⋖"),
    "capitals": TEXT.replace("poset", "POSET").replace("block", "Block"),
    "no final newline": TEXT.rstrip(),
    "one line": "poset z; block low; block high; high[i] > low[i], low[i] < high[i+1];",
    "chain": "poset z\nblock low, high\nhigh[i] > low[i] < high[ i + 1 ]",
    "declared last": "low[i] < {high[i], high[i+1]}\nblock low, high,\nposet z",
}


@pytest.mark.parametrize("form", [*SAVED, *TYPED])
def test_the_same_family(form, tmp_path):
    path = tmp_path / "a.pos"
    path.write_bytes(SAVED.get(form) or TYPED[form].encode())
    assert rpc.load(path).to_spec() == (
        "poset z\nblock low, high\n\nlow[i] < high[i]\nlow[i] < high[i+1]\n"
    )


def test_the_name_is_the_files_stem_by_default(tmp_path):
    (tmp_path / "mine.pos").write_text("fixed a")
    assert rpc.load(tmp_path / "mine.pos").name == "mine"


def test_keywords_and_any_script_can_name_elements():
    family = rpc.parse(
        "fixed block, weight, i, शीर्ष\nblock < weight << i\nweight i = 2"
    )
    assert family.to_spec().splitlines()[1:] == [
        "fixed block, weight, i, शीर्ष",
        "weight i = 2",
        "",
        "block < weight",
        "weight << i",
    ]


def test_a_chain_stands_for_its_pairs_each_on_its_own():
    # At n = 0 the middle is absent, and s and t are unrelated.
    module = rpc.parse("fixed s, t\nblock a\ns < a[1] < t").module()
    assert module.series(0, 4) == [1, 2, 3, 4]
    assert module.series(1, 4) == [1, 1, 2, 3]
