import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import sectord.compiling

KERNEL = """from sectord.compiling import compiled
from sectord.constant import ANSWER

@compiled
def answer():
    return ANSWER
"""


@pytest.fixture
def package(tmp_path):
    """A package of the same name, with a compiled function that reads a constant from another file."""
    folder = tmp_path / "sectord"
    folder.mkdir()
    shutil.copy(sectord.compiling.__file__, folder)
    (folder / "__init__.py").touch()
    (folder / "kernel.py").write_text(KERNEL)
    (folder / "constant.py").write_text("ANSWER = 1")
    return folder


def answer(package: Path, **environment):
    """The function's answer in a new process, and whether it came from the cache."""
    script = "from sectord.kernel import answer; print(answer())"
    command = [sys.executable, "-B", "-c", script]
    environment = {**os.environ, "NUMBA_CACHE_DIR": "", "NUMBA_DEBUG_CACHE": "1", **environment}
    printed = subprocess.check_output(command, cwd=package.parent, env=environment, text=True)
    return int(printed.split()[-1]), "data loaded" in printed


def test_the_cache_is_used_until_an_imported_file_changes(package):
    assert [answer(package), answer(package)] == [(1, False), (1, True)]
    (package / "constant.py").write_text("ANSWER = 2")
    assert answer(package) == (2, False)


def test_with_nowhere_to_keep_a_cache_it_still_runs(package):
    blocked = package / "__pycache__"
    blocked.touch()  # a file in the folder's place stops even root
    assert answer(package, HOME=str(blocked), XDG_CACHE_HOME=str(blocked)) == (1, False)
