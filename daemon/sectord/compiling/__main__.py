"""Compile the planner now, as an image does while it is built: `python -m sectord.compiling`."""

import sys

from sectord.compiling.ahead import compile_ahead
from sectord.compiling.kernel_list import listed_kernels

compile_ahead()
if left := [kernel.name for kernel in listed_kernels() if kernel.needs_compiling()]:
    sys.exit(f"error: these could not be compiled and kept: {', '.join(left)}")
