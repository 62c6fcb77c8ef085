"""Permutations of the block that map the family onto itself."""

from collections.abc import Iterator
from itertools import islice

from rpc.model.spec import End, Spec

MOST = 24
_TRIES = 2_000


def symmetries(spec: Spec) -> list[dict[str, str]]:
    """Some automorphisms, the identity first. Missing one only costs speed."""
    between: dict[tuple[str, str], set[tuple[End, End, bool]]] = {}
    for r in spec.relations:
        shape = r.lower._replace(name=""), r.upper._replace(name=""), r.strict
        between.setdefault((r.lower.name, r.upper.name), set()).add(shape)
    tries = iter(range(_TRIES))

    def extend(image: dict[str, str]) -> Iterator[dict[str, str]]:
        if len(image) == len(spec.elements):
            yield image
            return
        name = spec.block[len(image) - len(spec.fixed)]
        free = [other for other in spec.block if other not in image.values()]
        for other, _ in zip(free, tries):
            trial = image | {name: other}
            if spec.weights[name] == spec.weights[other] and all(
                between.get((name, a)) == between.get((other, b))
                and between.get((a, name)) == between.get((b, other))
                for a, b in trial.items()
            ):
                yield from extend(trial)

    return list(islice(extend({name: name for name in spec.fixed}), MOST))
