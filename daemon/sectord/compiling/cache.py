"""Compiled code on disk, in place of numba's own cache, which trusts whatever it finds there.

Each signature has one file, which begins with a checksum of the code and of its source. A file that is
damaged or out of date is thus replaced. With no index, processes can write side by side.
"""

import hashlib
import os
import pickle
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from tempfile import TemporaryFile
from typing import Any

import llvmlite
import numba
from numba.core import compiler, config, serialize
from numba.core.runtime.nrt import rtsys
from numba.misc.appdirs import AppDirs

from sectord.errors import InputError
from sectord.files import write_atomically

_PACKAGE = Path(__file__).parents[1]
_IMPORT = re.compile(r"^from sectord\.(?!settings)([\w.]+) import", re.MULTILINE)
_PORTABLE_CPU = "x86-64-v3"
"""Code for this processor type is the fallback, as in an image that was built on another machine."""
_PORTABLE_FEATURES = {"+avx2", "+bmi", "+bmi2", "+f16c", "+fma", "+lzcnt", "+movbe", "+popcnt", "+xsave"}
_VERSIONS = sys.implementation.cache_tag, numba.__version__, llvmlite.__version__
_CHECKSUM_BYTES = hashlib.sha256().digest_size
_ROOM_BYTES = 8 * 2**20


class KernelCache:
    """What a numba dispatcher asks of its cache."""

    def __init__(self, function: Callable[..., object]) -> None:
        self._name = f"{function.__module__}.{function.__qualname__}"
        self._source = _digest_of(Path(function.__code__.co_filename))

    def load_overload(self, signature: Any, context: Any) -> Any:
        code = self.read(signature, context)
        if code is None:
            return None
        # All that loading needs of `context.refresh()`, which imports the whole of numba.
        rtsys.initialize(context)
        return compiler.CompileResult._rebuild(context, *pickle.loads(code))

    def save_overload(self, signature: Any, result: Any) -> None:
        # The code holds addresses, which are valid only in this process.
        if result.library.has_dynamic_globals:
            return
        name = self._file_name(signature, result.codegen.magic_tuple())
        code = serialize.dumps(result._reduce())
        with suppress(InputError):
            write_atomically(_folders()[-1] / name, self._checksum(name, code) + code)

    def read(self, signature: Any, context: Any) -> bytes | None:
        """The code, if some folder has it whole and up to date."""
        for target in _targets(*context.codegen().magic_tuple()):
            name = self._file_name(signature, target)
            for folder in _folders():
                with suppress(OSError):
                    content = (folder / name).read_bytes()
                    checksum, code = content[:_CHECKSUM_BYTES], content[_CHECKSUM_BYTES:]
                    if checksum == self._checksum(name, code):
                        return code
        return None

    def _file_name(self, signature: Any, target: tuple[str, str, str]) -> str:
        # Two installs may share a folder.
        key = __file__, _VERSIONS, target, [str(kind) for kind in signature]
        return f"{self._name}-{hashlib.sha256(ascii(key).encode()).hexdigest()[:16]}.nbc"

    def _checksum(self, name: str, code: bytes) -> bytes:
        return hashlib.sha256(self._source + name.encode() + code).digest()


def has_room() -> bool:
    """Whether what is compiled now can be kept."""
    try:
        with TemporaryFile(dir=_folders()[-1]) as probe:
            probe.write(bytes(_ROOM_BYTES))
    except OSError:
        return False
    return True


def _targets(triple: str, cpu: str, features: str) -> Iterator[tuple[str, str, str]]:
    yield triple, cpu, features
    if _PORTABLE_FEATURES.issubset(features.split(",")):
        yield triple, _PORTABLE_CPU, ""


@cache
def _folders() -> list[Path]:
    """Those to read from. The last is the one to write to, if any can be written to."""
    own = _PACKAGE / "__pycache__"
    # An install that is read-only may have been compiled by its owner.
    folders = [] if os.access(own, os.W_OK) else [own]
    for choice in filter(None, (vars(config)["CACHE_DIR"], own, AppDirs("numba", False).user_cache_dir)):
        folders.append(Path(choice).absolute())
        with suppress(OSError):
            folders[-1].mkdir(parents=True, exist_ok=True)
            if os.access(folders[-1], os.W_OK):
                break
    return folders


@cache
def _digest_of(module: Path) -> bytes:
    """Of a module, of our modules that it imports, and of what the compiled ones among them import."""
    digest = hashlib.sha256(module.read_bytes() + Path(__file__).with_name("decorators.py").read_bytes())
    for name in _IMPORT.findall(module.read_text("utf-8")):
        imported = _PACKAGE.joinpath(*name.split(".")).with_suffix(".py")
        source = imported.read_bytes() if imported.is_file() else b""
        digest.update(_digest_of(imported) if b"\n@compiled" in source else source)
    return digest.digest()
