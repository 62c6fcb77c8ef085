"""A compiler from poset specs to generating functions of P-partitions.

The names in `__all__` are the whole public library. docs/library.md describes them.
"""

from rpc.api.family import Family
from rpc.api.poset import (
    Poset,
    Term,
    deletion,
    extension_terms,
    partially_linear_extension,
    partially_ordinal_sum,
)
from rpc.api.sources import example, from_posets, from_relations, load, parse
from rpc.errors import RpcError, SpecError
from rpc.show.guess import Guess
from rpc.show.multivariate import Multivariate
from rpc.show.order import OrderPolynomial
from rpc.show.rational import RationalFunction
from rpc.show.recurrence import Recurrence
from rpc.show.series import Series
from rpc.version import __version__

__all__ = [
    "Family",
    "Guess",
    "Multivariate",
    "OrderPolynomial",
    "Poset",
    "RationalFunction",
    "Recurrence",
    "RpcError",
    "Series",
    "SpecError",
    "Term",
    "__version__",
    "deletion",
    "example",
    "extension_terms",
    "from_posets",
    "from_relations",
    "load",
    "parse",
    "partially_linear_extension",
    "partially_ordinal_sum",
]
