"""How hot loops are compiled: with numba, cached on disk, and free of the GIL so that threads use every core.

Left to itself, numba optimizes a function together with all that it calls, and again for each of its callers.
Here only a function that Python calls is optimized, once, which takes a third of the time.
"""

from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar, cast
from weakref import WeakKeyDictionary

import numba
from numba.core import compiler, config, registry, types
from numba.core.codegen import CodeLibrary
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import lower_builtin

from sectord.compiling.cache import KernelCache
from sectord.compiling.clock import compiling
from sectord.errors import InputError

if config.DISABLE_JIT:  # type: ignore[attr-defined]
    raise InputError("NUMBA_DISABLE_JIT is set, but sectord runs only compiled: unset it")

_Function = TypeVar("_Function", bound=Callable[..., object])

DISPATCHERS: dict[str, Any] = {}
"""What numba calls each kernel through, by `module:name`."""
_added: WeakKeyDictionary[Any, set[int]] = WeakKeyDictionary()


def compiled(function: _Function) -> _Function:
    """Compile a function that may allocate arrays."""
    return _compile(function, allocates=True)


def compiled_in_place(function: _Function) -> _Function:
    """Compile a function that allocates no array. Spared reference counting, it is much cheaper to call."""
    return _compile(function)


def compiled_inline(function: _Function) -> _Function:
    """As `compiled_in_place`, for a step of an inner loop that costs less than passing it its arrays."""
    return _compile(function, inline=True)


def _compile(function: _Function, allocates: bool = False, inline: bool = False) -> _Function:
    options: dict[str, Any] = {
        "error_model": "numpy",
        "no_cfunc_wrapper": True,
        "nogil": True,
        "_nrt": allocates,
    }
    dispatcher = numba.njit(**options)(function)
    dispatcher._cache = KernelCache(function)
    dispatcher._compiler.compile = compiling()(dispatcher._compiler.compile)
    DISPATCHERS[f"{function.__module__}:{function.__qualname__}"] = dispatcher

    def call(*arguments: Any) -> Any:
        return dispatcher(*arguments)

    @cache
    def unoptimized(arguments: tuple[Any, ...]) -> Any:
        flags, target = cast("Any", compiler.Flags()), registry.cpu_target
        flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = True
        flags.nrt, flags.forceinline, flags.error_model = allocates, inline, "numpy"
        library = _Unoptimized(target.target_context.codegen(), function.__qualname__)
        return compiler.compile_extra(
            target.typing_context, target.target_context, function, arguments, None, flags, {}, library
        )

    class Typing(AbstractTemplate):
        key = call

        def generic(self, arguments: Any, keywords: Any) -> Any:
            return unoptimized(tuple(map(types.unliteral, arguments))).signature

    def lower_call(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        callee = unoptimized(signature.args)
        callee.library.add_to(context.active_code_library)
        return context.call_internal(builder, callee.fndesc, signature, arguments)

    cast("Any", infer_global)(call, types.Function(Typing))
    cast("Any", lower_builtin(call, types.VarArg(types.Any)))(lower_call)
    return cast("_Function", call)


class _Unoptimized(CodeLibrary):
    """Collects a function's code, and that of its callees, to be added to its caller's."""

    def __init__(self, codegen: Any, name: str) -> None:
        super().__init__(codegen, name)
        self.modules: dict[int, Any] = {}
        self.libraries: list[Any] = []

    def add_ir_module(self, module: Any) -> None:
        self.modules[id(module)] = module

    def add_linking_library(self, library: Any) -> None:
        self.libraries.append(library)

    def add_to(self, caller: Any) -> None:
        for library in dict.fromkeys(self.libraries):
            caller.add_linking_library(library)
        for key in self.modules:
            if key not in _added.setdefault(caller, set()):
                _added[caller].add(key)
                caller.add_ir_module(self.modules[key])
                for function in [] if isinstance(caller, _Unoptimized) else self.modules[key].functions:
                    if not function.is_declaration and not function.linkage:
                        caller.get_function(function.name).linkage = "linkonce_odr"

    finalize = get_function = get_llvm_str = get_asm_str = cast("Any", lambda self, *arguments: None)
