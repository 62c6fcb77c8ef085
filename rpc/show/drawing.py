"""A Hasse diagram as SVG, DOT or TikZ."""

from html import escape

from rpc import limits
from rpc.choices import DRAWING_FORMATS, check_choice
from rpc.errors import RpcError, printable
from rpc.model.spec import Node, Spec
from rpc.show.layout import Diagram, Point, lay_out
from rpc.show.notation import latex_name

# Fixed elements are grey, and the copies take the other colours in turn.
_COLOURS = ("555555", "0072B2", "E69F00", "009E73", "CC79A7", "56B4E9", "8C6D31")
_STRICT = "C0392B"
_ROW, _MARGIN = 56, 30


def draw(spec: Spec, n: int, style: str) -> str:
    check_choice("format", style, DRAWING_FORMATS)
    if spec.size(n) > limits.DRAWN_ELEMENTS:
        raise RpcError(
            f"P_{n} has {spec.size(n):,} elements, and a drawing holds at most "
            f"{limits.DRAWN_ELEMENTS:,}",
            "try a smaller n",
        )
    return {"svg": _svg, "dot": _dot, "tikz": _tikz}[style](spec, lay_out(spec, n))


def _colour(node: Node) -> int:
    return 1 + (node.copy - 1) % (len(_COLOURS) - 1) if node.copy else 0


def _weight(spec: Spec, node: Node) -> str:
    weight = spec.weights[node.name]
    return "" if weight == 1 else f"weight {weight}"


def _spacing(diagram: Diagram) -> int:
    """Between columns, in pixels: enough for the longest label."""
    return max(72, 7 * max((len(str(v)) for v in diagram.places), default=0) + 16)


def _svg(spec: Spec, diagram: Diagram) -> str:
    step = _spacing(diagram)

    def at(point: Point) -> Point:
        return round((point[0] + 0.5) * step, 1), round(point[1] * _ROW + _MARGIN, 1)

    key = ["One colour to a copy."] * bool(spec.block)
    key += ["Double red lines are strict."] * any(line.strict for line in diagram.lines)
    points = [at(p) for line in diagram.lines for p in line.points]
    points += map(at, diagram.places.values())
    width = max(
        max((x for x, _ in points), default=0) + step / 2, 6 * len(" ".join(key)) + 20
    )
    height = max((y for _, y in points), default=0) + _MARGIN + 20 * bool(key)
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:g}" height="{height:g}" '
        f'viewBox="0 0 {width:g} {height:g}" font-family="sans-serif" font-size="11" '
        'text-anchor="middle">',
        f"<title>{escape(printable(spec.name))}</title>",
        '<rect width="100%" height="100%" fill="white"/>',
    ]
    for lower, upper, strict, path in diagram.lines:
        line = " ".join("{:g},{:g}".format(*at(point)) for point in path)
        strokes = [("999999", 1.2)]
        if strict:
            strokes = [(_STRICT, 4.5), ("FFFFFF", 1.7)]
        elif lower.copy == upper.copy:
            strokes = [(_COLOURS[_colour(lower)], 2.2)]
        parts += (
            f'<polyline points="{line}" fill="none" stroke="#{c}" stroke-width="{w}"/>'
            for c, w in strokes
        )
    for node, place in diagram.places.items():
        (x, y), colour = at(place), f"#{_COLOURS[_colour(node)]}"
        fill = colour if spec.weights[node.name] else "white"
        parts.append(
            f'<circle cx="{x:g}" cy="{y:g}" r="5.5" fill="{fill}" stroke="{colour}" '
            'stroke-width="2"/>'
        )
        for text, rise, size in ((str(node), 11, 11), (_weight(spec, node), -19, 9)):
            # A white outline first keeps the label clear of the lines behind it.
            parts += (
                f'<text x="{x:g}" y="{y - rise:g}" font-size="{size}"{halo}>{escape(text)}</text>'
                for halo in (' stroke="white" stroke-width="3" aria-hidden="true"', "")
                if text
            )
    if key:
        parts.append(
            f'<text x="8" y="{height - 8:g}" text-anchor="start" font-size="10" '
            f'fill="#555555">{" ".join(key)}</text>'
        )
    return "\n".join([*parts, "</svg>"]) + "\n"


def _dot(spec: Spec, diagram: Diagram) -> str:
    lines = ["digraph {", "  rankdir=LR;", "  edge [arrowhead=none];"]
    ids = {node: f"v{k}" for k, node in enumerate(diagram.places)}
    for node, name in ids.items():
        label = "\\n".join(filter(None, (str(node), _weight(spec, node))))
        colour = _COLOURS[_colour(node)]
        lines.append(f'  {name} [label="{label}", color="#{colour}", penwidth=2];')
    for lower, upper, strict, _ in diagram.lines:
        style = f' [color="#{_STRICT}:white:#{_STRICT}"]' if strict else ""
        lines.append(f"  {ids[lower]} -> {ids[upper]}{style};")
    return "\n".join([*lines, "}"]) + "\n"


def _tikz(spec: Spec, diagram: Diagram) -> str:
    def at(point: Point) -> str:
        return f"({point[0]:g},{round(point[1], 2):g})"

    lines = [
        rf"\begin{{tikzpicture}}[x={_spacing(diagram) / 50:g}cm, y=-1.1cm, font=\scriptsize]"
    ]
    lines += (
        rf"\definecolor{{copy{k}}}{{HTML}}{{{c}}}" for k, c in enumerate(_COLOURS)
    )
    for lower, upper, strict, path in diagram.lines:
        style = f"copy{_colour(lower)}, thick" if lower.copy == upper.copy else "gray"
        style = "red!75!black, double" if strict else style
        lines.append(rf"\draw[{style}] {' -- '.join(map(at, path))};")
    for node, place in diagram.places.items():
        colour = f"copy{_colour(node)}"
        fill = colour if spec.weights[node.name] else "white"
        lines.append(
            rf"\filldraw[draw={colour}, fill={fill}, thick] {at(place)} circle (2.5pt);"
        )
        lines.append(rf"\node[above=2pt] at {at(place)} {{${latex_name(str(node))}$}};")
        if weight := _weight(spec, node):
            lines.append(rf"\node[below=2pt, font=\tiny] at {at(place)} {{{weight}}};")
    return "\n".join([*lines, r"\end{tikzpicture}"]) + "\n"
