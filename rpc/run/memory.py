"""Refusing a request that will not fit in memory, before any work is done."""

import os
from collections.abc import Sequence
from contextlib import suppress
from math import isqrt, lgamma, log, log2, log10, sqrt
from pathlib import Path

from rpc.errors import TooLarge
from rpc.model.limit import Limit
from rpc.model.spec import Spec
from rpc.plan.model import Cost, Method
from rpc.run.request import Request

_ELEMENT_BYTES = 150
_SERIES_BYTES = 50


def machine_memory() -> int:
    """Physical memory, or the container's share. RPC_MEMORY, in bytes, overrides it."""
    if (chosen := os.environ.get("RPC_MEMORY", "")).isdecimal():
        return int(chosen)
    found = [2**60]
    with suppress(AttributeError, ValueError, OSError):
        found.append(os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES"))
    with suppress(ValueError, OSError):
        found.append(int(Path("/sys/fs/cgroup/memory.max").read_text()))
    return min(found)


def check_memory(
    spec: Spec, limit: Limit | None, costs: Sequence[Sequence[Cost]], request: Request
) -> None:
    needed, have = _log2_bytes(spec, limit, costs, request), machine_memory()
    if needed <= log2(max(have, 1)):
        return
    fixes = ["a smaller n"] if spec.block else ["a smaller poset"]
    if request.question == "rational":
        fixes.append("`rpc series` for the first terms")
    elif request.question != "extensions":
        fixes += ["fewer terms"] if request.mod else ["fewer terms", "--mod"]
    raise TooLarge(
        f"this request needs about {_size(needed)} of memory, "
        f"and the machine has {_size(log2(max(have, 1)))}",
        f"try {', or '.join(fixes)}",
    )


def _log2_bytes(
    spec: Spec, limit: Limit | None, costs: Sequence[Sequence[Cost]], request: Request
) -> float:
    """A low estimate, so that no request that would fit is turned away."""
    question, n, terms, max_part, mod = request
    rows = n if question == "table" else 1
    if limit and question in ("series", "table"):
        n = min(n, limit.enough(terms))
    size, weight = max(spec.size(n), 1), spec.total_weight(n)
    degree = size * weight // 4 + 1  # about half that of the numerator
    if question == "extensions":
        terms, length, bits = size**2, 1, 0.0
    elif question == "rational":
        terms, length, bits = 2 * degree, degree, float(size)
    else:
        length = min(terms, degree if max_part is None else max_part * weight + 1)
        bits = 0 if mod else size * log2(1 + length / size) / 2
        bits = min(bits, 4 * sqrt(terms)) if limit else bits
    count = 1 if question == "extensions" else rows * terms
    parts = [log2(count * (32 + bits / 3) + size * _ELEMENT_BYTES)]

    lane = 8 if not mod or mod > 2**30 else 2
    for choices in costs:
        cost = min(choices, key=lambda c: c.log2(n, terms, max_part))
        live = cost.log2(n, terms, max_part) + log2((n + 1) / size)
        if cost.method is Method.TRANSFER:  # most cells are short, or shared
            parts.append(live + log2(_SERIES_BYTES / 3))
            continue
        if cost.method is Method.SWEEP and 0 not in spec.weights.values():
            # An ideal that counts has fewer elements than there are terms.
            subsets = lgamma(size + terms + 1) - lgamma(size + 2) - lgamma(terms + 1)
            live = min(live, subsets / log(2))
        if cost.method is Method.RECURRENCE:
            # Truncation hides most keys whose exponents are large.
            live -= cost.by_n.degree * log2((n + 2) / (min(n, isqrt(terms)) + 2))
        parts.append(live + log2(_SERIES_BYTES + lane * length / 2))
    top = max(parts)
    return top + log2(sum(2 ** (part - top) for part in parts))


def _size(log2_bytes: float) -> str:
    digits = log2_bytes * log10(2)
    if digits >= 18:
        return f"10^{digits:.0f} bytes"
    power = int(digits // 3)
    unit = ("bytes", "kB", "MB", "GB", "TB", "PB")[power]
    return f"{10 ** (digits - 3 * power):.1f} {unit}"
