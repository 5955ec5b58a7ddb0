"""Passing a named tuple of arrays between compiled functions as one pointer.

Left to itself, numba passes every field of every array: hundreds of arguments, slow to compile and to call.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import types
from numba.core import cgutils
from numba.core.imputils import lower_getattr_generic
from numba.core.typing.templates import AttributeTemplate, infer_getattr
from numba.extending import intrinsic, models, register_model

_Tuple = TypeVar("_Tuple")


class _Reference(types.Type):
    def __init__(self, target: Any) -> None:
        self.target = target
        super().__init__(f"reference to {target}")


@register_model(_Reference)
class _Pointer(models.PrimitiveModel):
    def __init__(self, models: Any, kind: _Reference) -> None:
        pointer = models.lookup(kind.target).get_value_type().as_pointer()
        super().__init__(models, kind, pointer)  # type: ignore[no-untyped-call]


@infer_getattr
class _Fields(AttributeTemplate):
    key = _Reference

    def generic_resolve(self, kind: _Reference, name: str) -> Any:  # type: ignore[override]
        return kind.target[kind.target.fields.index(name)]


@lower_getattr_generic(_Reference)  # type: ignore[untyped-decorator]
def _load_field(context: Any, builder: Any, kind: _Reference, pointer: Any, name: str) -> Any:
    return builder.load(cgutils.gep_inbounds(builder, pointer, 0, kind.target.fields.index(name)))


@intrinsic
def _refer(typing: Any, target: Any) -> Any:
    return _Reference(target)(target), lambda context, builder, _, given: cgutils.alloca_once_value(
        builder, *given
    )


by_reference = cast("Callable[[_Tuple], _Tuple]", _refer)
"""Only for functions that are compiled in place. The result is valid until its maker returns."""
