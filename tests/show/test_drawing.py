from xml.etree import ElementTree

import pytest

import rpc
from rpc.resources import shipped_specs
from rpc.show.layout import lay_out
from support.hostile import HOSTILE
from support.targets import needs, output


@pytest.mark.parametrize("n", [0, 1, 4])
@pytest.mark.parametrize("name", shipped_specs())
def test_lower_elements_lie_to_the_left_and_none_overlap(name, n):
    family = rpc.example(name)
    places, lines = lay_out(family._spec, n)
    assert all(places[line.lower][0] < places[line.upper][0] for line in lines)
    points = sorted(places.values())
    assert all(a[0] < b[0] or b[1] - a[1] > 0.99 for a, b in zip(points, points[1:]))
    circles = ElementTree.fromstring(family.draw(n)).findall("{*}circle")
    assert len(circles) == family._spec.size(n)


def test_only_covers_and_needed_strict_relations_are_drawn():
    spec = rpc.parse("fixed a, b, c, d\na < b < c << d, a << c, a << d, b < d")._spec
    lines = {(x.lower.name, x.upper.name, x.strict) for x in lay_out(spec, 0).lines}
    assert lines == {
        ("a", "b", False),
        ("b", "c", False),
        ("a", "c", True),
        ("c", "d", True),
    }


def test_names_and_weights_show():
    family = rpc.parse("fixed α, b\nweight b = 0\nα < b", name="</title><script>")
    picture = ElementTree.fromstring(family.draw())
    assert {text.text for text in picture.findall("{*}text")} == {"α", "b", "weight 0"}
    assert picture.find("{*}title").text == "</title><script>"


@needs("dot")
def test_graphviz_reads_the_dot():
    plain = output("dot", "-Tplain", input=rpc.parse(HOSTILE).draw(2, "dot"))
    assert (plain.count("\nnode "), plain.count("\nedge ")) == (8, 4)


def test_a_huge_drawing_is_refused():
    with pytest.raises(rpc.RpcError, match="at most 2,000"):
        rpc.example("zigzag").draw(5000)
