"""What the states and variables of a recurrence system stand for."""

from typing import NamedTuple

from rpc.derive.state import State
from rpc.model.spec import Node


class Legend(NamedTuple):
    """A state is the poset of the m copies and the fixed elements still to come, with
    some `extra` elements and `relations`. Variable k marks `vertices[k]` together."""

    vertices: list[list[str]]
    extra: list[str]
    relations: list[tuple[str, str, str]]


def legend(state: State, taken: set[str]) -> Legend:
    """The extra elements get names that are not `taken`."""
    stem = "c"
    while any(f"{stem}{k + 1}" in taken for k in range(len(state.names))):
        stem += "c"
    vertices = [
        list(map(_name, group)) or [f"{stem}{k}"]
        for k, group in enumerate(state.names, 1)
    ]
    extra = [vertex[0] for vertex, group in zip(vertices, state.names) if not group]
    relations = [(vertex[0], "=", other) for vertex in vertices for other in vertex[1:]]
    relations += [
        (vertices[a][0], "<<" if strict else "<", vertices[b][0])
        for a, b, strict in state.orders()
    ]
    return Legend(vertices, extra, relations)


def _name(node: Node) -> str:
    if node.copy >= 0:
        return str(node)
    return f"{node.name}[m{node.copy + 1 or ''}]"
