"""The commands that run generated code for numbers."""

from collections.abc import Callable

import click

from rpc.choices import DOCUMENT_FORMATS, FORMATS
from rpc.cli.console import emit
from rpc.cli.options import (
    INFINITY,
    Copies,
    copies_option,
    format_option,
    plan_option,
    scheduler_option,
    spec_argument,
    terms_option,
    working,
)
from rpc.show.result import Result, format_range
from rpc.show.series import Count


@click.command()
@spec_argument
@copies_option(INFINITY, "A..B")
@terms_option
@click.option("--mod", type=click.IntRange(1), metavar="M", help="Reduce modulo M.")
@click.option(
    "--max-part", type=click.IntRange(0), metavar="K", help="Allow no part above K."
)
@format_option(FORMATS)
@plan_option
@scheduler_option
def series(
    spec: str,
    n: Copies,
    terms: int,
    mod: int | None,
    max_part: int | None,
    style: str,
    plan: str,
    scheduler: str | None,
) -> None:
    """Print the first coefficients of f(q).

    \b
    Examples:
      rpc series zigzag.pos -n 8 --terms 20
      rpc series diamonds.pos -n inf --terms 10000 --format bfile
      rpc series crown.pos -n 1..10 --terms 21 --max-part 1
    """
    _one_sequence(n, style)
    # A range that starts low is cheapest as one table.
    tabled = isinstance(n, range) and max_part is None and n.start <= len(n)
    with working(
        spec, n[-1] if isinstance(n, range) and tabled else n, plan, scheduler
    ) as family:
        rows = (
            family.table(n[-1], terms, mod=mod)
            if isinstance(n, range) and tabled
            else []
        )

        def at(k: int | None) -> Result:
            if n == INFINITY:
                return family.limit(terms, mod=mod, max_part=max_part)
            if rows and k:
                return rows[k - 1]
            return family.series(k, terms, mod=mod, max_part=max_part)

        text = _each(n, at, style)
    emit(text)


@click.command()
@spec_argument
@copies_option("A..B")
@click.option("--reduce", is_flag=True, help="Give lowest terms, in factors.")
@format_option(FORMATS)
@plan_option
@scheduler_option
def rational(
    spec: str, n: Copies, reduce: bool, style: str, plan: str, scheduler: str | None
) -> None:
    """Print f(q) as a numerator over factors 1 - q^d.

    \b
    Examples:
      rpc rational multicube.pos -n 6
      rpc rational diamonds.pos -n 1..4 --reduce --format latex
    """
    _one_sequence(n, style)
    with working(spec, n, plan, scheduler) as family:

        def at(k: int | None) -> Result:
            function = family.rational(k)
            return function.reduced() if reduce else function

        text = _each(n, at, style)
    emit(text)


@click.command()
@spec_argument
@copies_option("A..B")
@format_option(FORMATS)
@plan_option
@scheduler_option
def extensions(
    spec: str, n: Copies, style: str, plan: str, scheduler: str | None
) -> None:
    """Count the linear extensions.

    \b
    Examples:
      rpc extensions zigzag.pos -n 200
      rpc extensions multicube.pos -n 1..15 --format bfile
    """
    with working(spec, n, plan, scheduler) as family:
        text = _each(n, lambda k: Count(k or 0, family.extensions(k)), style)
    emit(text.replace("\n", ", ") if style == "list" else text)


@click.command("order-polynomial")
@spec_argument
@copies_option()
@format_option(DOCUMENT_FORMATS)
@plan_option
@scheduler_option
def order_polynomial(
    spec: str, n: int | None, style: str, plan: str, scheduler: str | None
) -> None:
    """Print the order polynomial and the h*-vector.

    The polynomial counts the P-partitions with parts from 0 to m.

    \b
    Example:
      rpc order-polynomial zigzag.pos -n 4
    """
    with working(spec, n, plan, scheduler) as family:
        text = family.order_polynomial(n).format(style)
    emit(text)


@click.command()
@spec_argument
@copies_option(INFINITY)
@terms_option
@format_option(DOCUMENT_FORMATS)
@plan_option
@scheduler_option
def guess(
    spec: str, n: Copies, terms: int, style: str, plan: str, scheduler: str | None
) -> None:
    """Conjecture products, eta quotients and congruences.

    \b
    Example:
      rpc guess broken1.pos -n inf --terms 200
    """
    with working(spec, n, plan, scheduler) as family:
        text = family.guess(n if isinstance(n, int) else None, terms).format(style)
    emit(text)


def _one_sequence(n: Copies, style: str) -> None:
    if isinstance(n, range) and style == "bfile":
        raise click.UsageError("A b-file holds one sequence: give -n a single value.")


def _each(n: Copies, at: Callable[[int | None], Result], style: str) -> str:
    if not isinstance(n, range):
        return at(n if isinstance(n, int) else None).format(style)
    # The largest goes first, so that a request that is too large is refused at once.
    results = {k: at(k) for k in reversed(n)}
    return format_range({k: results[k] for k in n}, style)
