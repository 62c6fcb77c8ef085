"""Conjectures, each labelled as one."""

from collections.abc import Iterable, Sequence
from typing import Any

from rpc.guess.congruences import Congruence, guess_congruences
from rpc.guess.products import EtaQuotient, Product, guess_products
from rpc.show.notation import Notation, align, decimal, decimals, notation_for
from rpc.show.result import Result


class Guess(Result):
    """What fits the first terms of a series. None of it is proved.

    Each `support` counts the terms that agree, beyond those used for the fit.
    """

    def __init__(self, series: Sequence[int]) -> None:
        self.terms = len(series)
        self.product, self.eta_quotient = guess_products(series)
        self.congruences = guess_congruences(series)

    def _json(self) -> dict[str, Any]:
        def entry(found: Product | EtaQuotient | Congruence | None) -> Any:
            if found is None:
                return None
            data: dict[str, Any] = {"status": "conjecture"} | found._asdict()
            for key in data.keys() & {"constant", "modulus"}:
                data[key] = decimal(data[key])
            for key in data.keys() & {"initial", "cycle"}:
                data[key] = decimals(data[key])
            return data | {"text": _statement(found, "text")}

        return {
            "terms": self.terms,
            "product": entry(self.product),
            "eta_quotient": entry(self.eta_quotient),
            "congruences": list(map(entry, self.congruences)),
        }

    def _write(self, style: str) -> str:
        kinds: dict[str, Sequence[Product | EtaQuotient | Congruence | None]] = {
            "periodic product": [self.product],
            "eta quotient": [self.eta_quotient],
            "congruence": self.congruences or [None],
        }
        rows = [
            (
                (
                    f"Conjecture ({kind}; {found.support} further terms agree):",
                    _statement(found, style),
                )
                if found
                else (f"No {kind} fits the {self.terms} terms.", "")
            )
            for kind, entries in kinds.items()
            for found in entries
        ]
        if style == "text":
            return "\n".join(
                f"{title}\n  {text}" if text else title for title, text in rows
            )
        lines = (
            rf"& \text{{{title}}}" + (rf" \\ & \quad {text}" if text else "")
            for title, text in rows
        )
        return align(lines)


def _statement(found: Product | EtaQuotient | Congruence, style: str) -> str:
    notation, latex = notation_for(style), style == "latex"
    if isinstance(found, Congruence):
        term = f"a({notation.sum([(found.step, 'n'), (found.offset, '')])})"
        if not found.modulus:
            return f"{term} = 0"
        modulus = decimal(found.modulus)
        return (
            rf"{term} \equiv 0 \pmod{{{modulus}}}"
            if latex
            else f"{term} = 0 (mod {modulus})"
        )

    def pochhammer(start: int, step: int) -> str:
        inside = f"{notation.power('q', start)};{notation.power('q', step)}"
        return f"({inside})_\\infty" if latex else f"({inside})_inf"

    if isinstance(found, EtaQuotient):
        factors = [(pochhammer(d, d), power) for d, power in found.powers]
    else:
        # Extend the cycle back to k = 1, and correct the exponents that differ.
        period, start = len(found.cycle), len(found.initial)
        cycle = [found.cycle[(k - start) % period] for k in range(period)]
        factors = [
            (f"(1 - {notation.power('q', k + 1)})", e - cycle[k % period])
            for k, e in enumerate(found.initial)
        ]
        factors += [(pochhammer(k + 1, period), e) for k, e in enumerate(cycle)]
    lead = notation.polynomial([0] * found.shift + [found.constant])
    above = [lead] * (lead != "1") + _powers(notation, factors, 1)
    return f"f(q) = {notation.ratio(above, _powers(notation, factors, -1))}"


def _powers(
    notation: Notation, factors: Iterable[tuple[str, int]], sign: int
) -> list[str]:
    return [notation.power(base, sign * e) for base, e in factors if sign * e > 0]
