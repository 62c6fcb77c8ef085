"""Random specs that mix every feature, with their posets worked out apart from rpc."""

import os
import random
import re
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter


def seeds(count):
    """RPC_FUZZ=50 runs fifty times as many."""
    return range(count * int(os.environ.get("RPC_FUZZ", "1")))


@dataclass
class Sketch:
    fixed: list
    block: list
    weights: dict
    relations: list  # (lower, upper, strict), with ends as they are written

    def text(self):
        lines = ["poset sample"]
        lines += [f"fixed {name}" for name in self.fixed]
        lines += [f"block {name}" for name in self.block]
        lines += [f"weight {a} = {w}" for a, w in self.weights.items() if w != 1]
        lines += [f"{a} {'<<' if s else '<'} {b}" for a, b, s in self.relations]
        return "\n".join(lines)

    def poset(self, n):
        """Each element's weight, and a set of (lower, upper, strict)."""
        weights = {(name, None): self.weights[name] for name in self.fixed}
        for copy in range(1, n + 1):
            weights |= {(name, copy): self.weights[name] for name in self.block}
        edges = set()
        for lower, upper, strict in self.relations:
            for i in range(-4, n + 5):
                a, b = _element(lower, i, n), _element(upper, i, n)
                if a in weights and b in weights:
                    edges.add((a, b, strict))
        return weights, edges

    def fault(self, up_to=14):
        """("cycle", least n), ("weight", least n), or None."""
        posets = [self.poset(n) for n in range(up_to + 1)]
        for n, poset in enumerate(posets):
            try:
                linear_extension(poset)
            except CycleError:
                return "cycle", n
        for n, (weights, edges) in enumerate(posets):
            bounded = {v for v in weights if weights[v]}
            for v in linear_extension((weights, edges)):
                if any(a in bounded for a, b, _ in edges if b == v):
                    bounded.add(v)
            if len(bounded) < len(weights):
                return "weight", n
        return None


# The initial values of its recurrence are too long to write as single fractions.
LONG_TAIL = Sketch(
    [],
    ["a", "b"],
    {"a": 1, "b": 1},
    [("b[n-1]", "a[1]", False), ("b[i]", "a[i+2]", False), ("b[i]", "b[i+2]", False)],
)


def linear_extension(poset):
    weights, edges = poset
    sorter = TopologicalSorter(dict.fromkeys(weights, ()))
    for a, b, _ in edges:
        sorter.add(b, a)
    return list(sorter.static_order())


def _element(end, i, n):
    name, base, offset = re.fullmatch(r"(\w+)(?:\[([in]?)([+-]?\d*)\])?", end).groups()
    if base is None:
        return name, None
    return name, {"i": i, "n": n, "": 0}[base] + int(offset or 0)


def any_sketch(rng):
    """It may have a cycle, or infinite coefficients."""
    fixed = ["s", "t", "u"][: rng.choice([0, 0, 1, 2, 3])]
    block = ["a", "b", "c"][: rng.choice([0, 1, 2, 2, 2, 3, 3] if fixed else [1, 2, 3])]
    choices = rng.choice([[1], [1], [1, 2, 3], [0, 1, 1], [0, 0, 1, 2], [2]])
    strictness = rng.choice([0, 0, 0.2, 0.5])

    def moving():
        return f"{rng.choice(block)}[{rng.choice(['i'] * 4 + ['i+1'] * 3 + ['i-1', 'i+2'])}]"

    def anchored():
        if fixed and (not block or rng.random() < 0.5):
            return rng.choice(fixed)
        return (
            f"{rng.choice(block)}[{rng.choice(['1', '1', '2', '3', 'n', 'n', 'n-1'])}]"
        )

    relations = []
    for _ in range(rng.randint(0, 2 + len(fixed) + 2 * len(block))):
        kind = rng.random() if block else 1
        if kind < 0.6:
            ends = [moving(), moving()]
        elif kind < 0.7 and fixed:
            ends = rng.sample([rng.choice(fixed), moving()], 2)
        else:
            ends = [anchored(), anchored()]
        if ends[0] != ends[1]:
            relations.append((*ends, rng.random() < strictness))
    return Sketch(
        fixed, block, {v: rng.choice(choices) for v in fixed + block}, relations
    )


def valid_sketch(seed):
    rng = random.Random(seed)
    least = seed % 6  # or else few relations would be the rule
    while len((sketch := any_sketch(rng)).relations) < least or sketch.fault():
        pass
    return sketch


def narrow_sketch(seed):
    """Each block element forms a chain, so even a long P_n has few order ideals."""
    rng = random.Random(seed)
    while True:
        sketch = any_sketch(rng)
        sketch.weights = {name: w or 1 for name, w in sketch.weights.items()}
        for name in sketch.block:
            sketch.relations.append(
                (*rng.sample([f"{name}[i]", f"{name}[i+1]"], 2), False)
            )
        if len(sketch.block) in (1, 2) and not sketch.fault():
            return sketch


def paper_sketch(seed):
    """A + P^n + B, with empty, full or random links, and redundant relations."""
    rng = random.Random(seed)
    head, tail = ["g", "h"][: rng.randint(0, 2)], ["s", "t"][: rng.randint(0, 2)]
    block = ["a", "b", "c"][: rng.randint(1, 3)]

    def copy(index):
        return [f"{name}[{index}]" for name in block]

    relations = []
    for part in (head, copy("i"), tail):
        pairs = [(a, b) for k, a in enumerate(part) for b in part[k + 1 :]]
        relations += [pair for pair in pairs if rng.random() < 0.6]
    for lows, highs in ((head, copy(1)), (copy("i"), copy("i+1")), (copy("n"), tail)):
        density = rng.choice([0, 0.3, 0.6, 1])
        relations += [(a, b) for a in lows for b in highs if rng.random() < density]
    weights = dict.fromkeys(head + block + tail, 1)
    return Sketch(head + tail, block, weights, [(a, b, False) for a, b in relations])
