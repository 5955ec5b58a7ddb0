"""The kernels that Python calls, with the types of their arguments, as `make kernels` has recorded them.

The list only says what to compile ahead. If it is out of date, a first run is slower, but still correct.
"""

import json
from pathlib import Path
from pkgutil import resolve_name
from typing import Any, NamedTuple

import numba
import numpy as np
from numba import types

from sectord.compiling.decorators import DISPATCHERS

LIST = Path(__file__).with_name("kernels.json")
"""The largest come first, so that no process is left with one at the end."""


class Kernel(NamedTuple):
    name: str
    arguments: list[Any]

    def needs_compiling(self) -> bool:
        try:
            dispatcher, signature = self._resolve()
        except (ImportError, AttributeError, KeyError, TypeError):  # the source no longer has it
            return False
        return not dispatcher._cache.read(signature, dispatcher.targetctx)

    def compile(self) -> None:
        dispatcher, signature = self._resolve()
        dispatcher.compile(signature)

    def _resolve(self) -> tuple[Any, tuple[Any, ...]]:
        resolve_name(self.name)
        return DISPATCHERS[self.name], tuple(map(_type_of, self.arguments))


def listed_kernels() -> list[Kernel]:
    return [Kernel(name, arguments) for name, *arguments in json.loads(LIST.read_bytes())]


def _type_of(description: Any) -> Any:
    """A number or a record goes by its name, an array is an object, and a tuple is its class and fields."""
    if isinstance(description, str):
        return numba.from_dtype(resolve_name(description) if ":" in description else np.dtype(description))
    if isinstance(description, dict):
        return types.Array(**description | {"dtype": _type_of(description["dtype"])})
    kind, *fields = description
    return types.BaseTuple.from_types([_type_of(field) for field in fields], resolve_name(kind))
