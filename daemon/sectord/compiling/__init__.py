"""Compiling the hot loops, which are called kernels, and keeping the result."""

from sectord.compiling.decorators import compiled, compiled_in_place, compiled_inline

__all__ = ["compiled", "compiled_in_place", "compiled_inline"]
