"""What both targets' templates are given."""

import textwrap
from functools import cache
from typing import TYPE_CHECKING, Any

from rpc.model.limit import Limit
from rpc.plan.model import UNBOUNDED, Growth, Method, Plan
from rpc.resources import data_folder

if TYPE_CHECKING:
    from jinja2 import Environment


def render(template: str, plan: Plan, name: str, banner: str, **more: Any) -> str:
    context = _context(plan) | {"name": name, "NAME": name.upper(), "banner": banner}
    return _environment().get_template(template).render(context | more)


@cache
def _environment() -> "Environment":
    from jinja2 import Environment, FileSystemLoader, StrictUndefined

    environment = Environment(
        loader=FileSystemLoader(data_folder("templates")),
        undefined=StrictUndefined,
        trim_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters.update(growth=_growth, enough=Limit.formula, target=_target)
    return environment


def _context(plan: Plan) -> dict[str, Any]:
    groups = {
        group: [
            {"name": name, "weight": plan.spec.weights[name], "factor": number}
            for number, factor in enumerate(plan.factors)
            for name in getattr(factor.order, group)
        ]
        for group in ("early", "block", "late")
    }
    listed = (element for group in groups.values() for element in group)
    place = {element["name"]: k for k, element in enumerate(listed)}
    relations = [
        {
            "text": str(relation),
            "strict": relation.strict,
            "ends": [
                {"anchor": e.anchor.name, "element": place[e.name], "offset": e.offset}
                for e in relation.ends
            ],
        }
        for relation in plan.spec.relations
    ]
    reason = "" if isinstance(plan.limit, Limit) else plan.limit.reason
    return {
        "groups": groups,
        "relations": relations,
        "factors": plan.factors,
        "counting": plan.counting,
        "limit": None if reason else plan.limit,
        "no_limit": textwrap.wrap(reason, 76, drop_whitespace=False),
        # A lone recurrence passes every smaller P_k on its way to P_n.
        "streams": plan.uses(Method.RECURRENCE)
        and len(plan.factors) == 1
        and not plan.counting,
    } | {str(method): plan.uses(method) for method in Method}


def _growth(growth: Growth) -> str:
    return ", ".join("1e9" if x == UNBOUNDED else f"{x + 0:g}" for x in growth)


def _target(target: int) -> str:
    return str(target) if target >= 0 else f"~{~target}"
