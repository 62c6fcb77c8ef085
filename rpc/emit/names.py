"""Which poset names each target can use."""

import keyword
import sys
import unicodedata

from rpc.errors import SpecError, printable
from rpc.model.spec import Spec

# NAME.h would hide one of these from a build that searches its folder.
_HEADERS = (
    "alloca assert complex ctype endian errno fcntl features fenv float gmp inttypes "
    "iso646 limits locale malloc math memory omp pthread sched setjmp signal stdalign "
    "stdarg stdatomic stdbool stddef stdint stdio stdlib stdnoreturn string strings "
    "tgmath threads time uchar unistd wchar wctype"
)


def check_name(spec: Spec, target: str) -> None:
    name, problem = spec.name, ""
    if len(name.encode(errors="replace")) > 100:
        problem = "is too long for a file name"
    elif target == "c":
        if not (name.isascii() and name.isidentifier() and name[0].isalpha()):
            problem = "cannot be a C prefix"
        elif name.lower() in _HEADERS.split():
            problem = f"would shadow the standard header {name.lower()}.h"
    elif (
        not name.isidentifier()
        or keyword.iskeyword(name)
        or name.startswith("__")
        or unicodedata.normalize("NFKC", name) != name
    ):
        problem = "cannot be a Python module"
    elif name in sys.stdlib_module_names or name == "rpc":
        problem = "would shadow a standard Python module, or rpc itself"
    if problem:
        line = "change this line to" if spec.name_span else "add a line such as"
        raise SpecError(
            f"the poset's name `{printable(name)}` {problem}",
            f"{line} `poset my_family`: ASCII letters, digits and `_` suit both targets",
            spec.name_span,
        )
