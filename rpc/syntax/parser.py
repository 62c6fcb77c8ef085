"""Text to a checked Spec."""

from functools import cache

from lark import Lark, UnexpectedInput

from rpc.model.spec import Spec
from rpc.model.validate import validate
from rpc.resources import data_folder
from rpc.syntax.builder import Builder
from rpc.syntax.mistakes import explain
from rpc.syntax.source import Source


@cache
def _parser() -> Lark:
    grammar = (data_folder("grammar") / "pos.lark").read_text(encoding="utf-8")
    return Lark(grammar, parser="lalr", propagate_positions=True)


def parse(source: Source, default_name: str) -> Spec:
    """The spec in `source`, or a SpecError for its first fault."""
    try:
        tree = _parser().parse(source.plain + "\n")
    except UnexpectedInput as error:
        raise explain(source, error) from None
    spec = Builder(source).build(tree, default_name)
    validate(spec)
    return spec
