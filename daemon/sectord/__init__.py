"""Redraws an air traffic control centre's sectors as traffic changes.

The names in `__all__` are kept working. Everything else in the package is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from sectord.errors import InputError, NoAnswerError, SectordError

if TYPE_CHECKING:
    from sectord.api import (
        Result,
        Settings,
        design,
        evaluate,
        graphs,
        measures,
        plan,
        read_airspace,
        read_traffic,
        simulate,
    )

__all__ = [
    "InputError",
    "NoAnswerError",
    "Result",
    "SectordError",
    "Settings",
    "design",
    "evaluate",
    "graphs",
    "measures",
    "plan",
    "read_airspace",
    "read_traffic",
    "simulate",
]


def __getattr__(name: str) -> object:
    """Import on first use: the solvers take seconds to load, and most commands need none of them."""
    if name in __all__:
        return getattr(import_module("sectord.api"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
