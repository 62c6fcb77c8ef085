"""A family of posets, and every question that can be put to it."""

import copy
import os
from concurrent.futures import Executor
from pathlib import Path
from types import ModuleType

from rpc import limits
from rpc.api.arguments import length, optional, whole
from rpc.derive.symbolic import equations, multivariate
from rpc.errors import RpcError, TooLarge
from rpc.model.spec import Spec
from rpc.model.transform import plain, with_ceiling
from rpc.plan.explain import explain
from rpc.plan.planner import make_plan
from rpc.run.driver import run
from rpc.run.interpreted import Interpreted
from rpc.run.program import limit_of
from rpc.run.request import Answer, Progress, Request
from rpc.show.guess import Guess
from rpc.show.multivariate import Multivariate
from rpc.show.order import OrderPolynomial
from rpc.show.rational import RationalFunction
from rpc.show.recurrence import Recurrence
from rpc.show.series import Series
from rpc.syntax.source import Source


class Family:
    """The posets P_0, P_1, ... of one spec. Get one from `rpc.load` or `rpc.parse`.

    Where the spec has no block, n may be None.
    """

    def __init__(self, spec: Spec, source: Source) -> None:
        self._spec, self._source = spec, source
        self._plan = "auto"
        self._executor: Executor | None = None
        self._progress: Progress | None = None

    @property
    def name(self) -> str:
        return self._spec.name

    def using(
        self,
        *,
        plan: str | None = None,
        executor: Executor | None = None,
        progress: Progress | None = None,
    ) -> "Family":
        """The same family, evaluated in another way.

        `plan` is "auto", "recurrence", "sweep" or "transfer". An `executor` gets one
        job for each modulus. `progress` is called with each further share of a
        request that is done.
        """
        family = copy.copy(self)
        family._plan = self._plan if plan is None else plan
        family._executor = self._executor if executor is None else executor
        family._progress = self._progress if progress is None else progress
        return family

    def series(
        self,
        n: int | None,
        terms: int,
        *,
        mod: int | None = None,
        max_part: int | None = None,
    ) -> Series:
        """The first coefficients of f_(P_n)(q), with parts <= max_part if it is given."""
        return self._series(self._copies(n), terms, mod, max_part)

    def limit(
        self, terms: int, *, mod: int | None = None, max_part: int | None = None
    ) -> Series:
        """The series as n grows. Raises RpcError, with the reason, if it has no limit."""
        n = limit_of(self._spec).enough(length(terms))
        return self._series(n, terms, mod, max_part)

    def table(self, n: int, terms: int, *, mod: int | None = None) -> list[Series]:
        """The series of P_1, ..., P_n."""
        n, terms = whole("n", n, 0, limits.COPIES), length(terms)
        mod = optional("mod", mod, 1)
        numbers = self._run(self._spec, Request("table", n, terms, mod=mod)).numbers
        return [Series(numbers[k * terms : (k + 1) * terms], mod) for k in range(n)]

    def rational(self, n: int | None = None) -> RationalFunction:
        """f_(P_n)(q) as numerator / prod(1 - q^d)."""
        request = Request("rational", self._copies(n))
        return RationalFunction(*self._run(self._spec, request))

    def extensions(self, n: int | None = None) -> int:
        """The number of linear extensions of P_n. `<<` counts as `<`."""
        request = Request("extensions", self._copies(n))
        return self._run(plain(self._spec), request).numbers[0]

    def order_polynomial(self, n: int | None = None) -> OrderPolynomial:
        """The number of P-partitions with parts <= m, as a polynomial in m."""
        n = self._copies(n)
        request = Request("series", n, self._spec.size(n) + 1)
        try:
            return OrderPolynomial(self._run(with_ceiling(self._spec), request).numbers)
        except TooLarge as error:  # the caller did not choose the number of terms
            raise TooLarge(error.message, "try a smaller poset") from None

    def guess(self, n: int | None, terms: int) -> Guess:
        """Products and congruences that fit the series; with n = None, the limit."""
        return Guess(self.limit(terms) if n is None else self.series(n, terms))

    def recurrence(self) -> Recurrence:
        """The substituted recurrence system."""
        return Recurrence(self._spec, equations(self._spec))

    def multivariate(self, n: int | None = None) -> Multivariate:
        """f_(P_n)(x), with one variable for each element."""
        n = self._copies(n)
        formula = multivariate(self._spec, n)
        return Multivariate(self._spec.nodes(n), formula)

    def compile(self, target: str = "python") -> dict[str, str]:
        """The text of each generated file, by name. `target` is "python" or "c"."""
        from rpc.api.compile import compile_plan

        plan = make_plan(self._spec, self._plan)
        return compile_plan(plan, self._source, target, self._plan)

    def module(self) -> ModuleType:
        """The generated Python module, imported."""
        return Interpreted.of(make_plan(self._spec, self._plan)).module

    def explain(self) -> str:
        """The methods that generated code will choose among, and their costs."""
        return explain(make_plan(self._spec, self._plan))

    def check(self, module: str | os.PathLike[str] | None = None) -> list[str]:
        """Compare both targets, or one generated file, with a direct count.

        Returns a line for each thing checked. Raises RpcError at a disagreement.
        """
        from rpc.check.compare import check_file, check_plan

        if module is not None:
            return [check_file(self._spec, Path(module))]
        return list(check_plan(make_plan(self._spec, self._plan)))

    def draw(self, n: int | None = None, style: str = "svg") -> str:
        """The Hasse diagram of P_n, as "svg", "dot" or "tikz"."""
        from rpc.show.drawing import draw

        return draw(self._spec, self._copies(n), style)

    def to_spec(self) -> str:
        """A spec that gives this family."""
        return self._spec.text()

    def _copies(self, n: int | None) -> int:
        spec = self._spec
        if n is None and spec.block:
            raise RpcError(
                f"{spec.name} has a block, so it needs n, the number of copies"
            )
        number = whole("n", 0 if n is None else n, 0, limits.COPIES)
        return number if spec.block else 0

    def _series(
        self, n: int, terms: int, mod: int | None, max_part: int | None
    ) -> Series:
        mod, max_part = optional("mod", mod, 1), optional("max_part", max_part, 0)
        request = Request("series", n, length(terms), max_part, mod)
        return Series(self._run(self._spec, request).numbers, mod)

    def _run(self, spec: Spec, request: Request) -> Answer:
        return run(spec, self._plan, request, self._executor, self._progress)

    def __repr__(self) -> str:
        spec = self._spec
        return (
            f"<Family {spec.name}: {len(spec.fixed)} fixed, {len(spec.block)} a block>"
        )

    def _repr_svg_(self) -> str:
        return self.draw(3)
