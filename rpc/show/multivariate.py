"""f_P(x), with one variable for each element."""

from typing import Any

from rpc.derive.fraction import Fraction
from rpc.model.spec import Node
from rpc.show.notation import latex_name
from rpc.show.result import Result
from rpc.show.variables import Variables


class Multivariate(Result):
    """`variables` maps x1, x2, ... to the elements that they mark."""

    def __init__(self, nodes: list[Node], fraction: Fraction) -> None:
        self.variables = {f"x{k}": str(node) for k, node in enumerate(nodes, 1)}
        self._fraction = fraction

    def to_sympy(self) -> Any:
        """An expression in the symbols x1, x2, ..."""
        return Variables(list(self.variables)).sympy(self._fraction)

    def _json(self) -> dict[str, Any]:
        fraction = Variables(list(self.variables)).json(self._fraction)
        return {"variables": self.variables} | fraction

    def _write(self, style: str) -> str:
        variables = Variables(list(self.variables), latex=style == "latex")
        value = variables.signed(self._fraction)
        pairs = list(zip(variables.shown, self.variables.values()))
        if style == "latex":
            legend = "".join(
                rf", \quad {x} \sim {latex_name(name)}" for x, name in pairs
            )
            return rf"f_P(\mathbf{{x}}) = {value}{legend}"
        legend = ", ".join(f"{x} marks {name}" for x, name in pairs)
        return f"f_P(x) = {value}" + (f"\nwhere {legend}" if pairs else "")
