import json
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest
from llvmlite.binding import get_host_cpu_features

import sectord
from sectord.cli.progress import progress_bar
from sectord.compiling.clock import compiling, on_compiling, working_time
from sectord.compiling.kernel_list import LIST

pytestmark = pytest.mark.slow

KERNEL = """from sectord.compiling import compiled
from sectord.constant import ANSWER

@compiled
def answer(times):
    return times * ANSWER

@compiled
def half(number):
    return number // 2
"""
SCRIPT = """from sectord.compiling.ahead import compile_ahead
from sectord.compiling.decorators import DISPATCHERS
from sectord.kernel import answer
compile_ahead()
print(answer(1), len(DISPATCHERS["sectord.kernel:answer"]._cache_hits))
"""


@pytest.fixture
def package(tmp_path):
    """A package of the same name, with a compiled function that reads a constant from another file."""
    folder, ours = tmp_path / "sectord", Path(sectord.__file__).parent
    shutil.copytree(ours / "compiling", folder / "compiling", ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("errors.py", "files.py"):
        shutil.copy(ours / name, folder)
    (folder / "__init__.py").touch()
    (folder / "kernel.py").write_text(KERNEL)
    (folder / "constant.py").write_text("ANSWER = 1")
    write_list(folder)
    return folder


def write_list(package, *kernels):
    (package / "compiling" / LIST.name).write_text(json.dumps(kernels))


def python(package, *arguments, **environment):
    environment = {**os.environ, "NUMBA_CACHE_DIR": "", **environment}
    command = [sys.executable, "-B", *arguments]
    return subprocess.run(command, cwd=package.parent, env=environment, text=True, capture_output=True)


def answer(package, prelude="", **environment):
    """The function's answer in a new process, and whether it came from the cache."""
    done = python(package, "-c", prelude + SCRIPT, **environment)
    assert not done.stderr
    return tuple(map(int, done.stdout.split()))


def test_the_cache_is_used_until_an_imported_file_changes(package):
    assert [answer(package), answer(package)] == [(1, False), (1, True)]
    (package / "constant.py").write_text("ANSWER = 2")
    assert answer(package) == (2, False)


def test_a_damaged_file_is_compiled_again(package):
    answer(package)
    (file,) = package.rglob("*.nbc")
    whole = file.read_bytes()
    file.write_bytes(whole[: len(whole) // 2])
    assert [answer(package), answer(package)] == [(1, False), (1, True)]


def test_with_nowhere_to_keep_a_cache_it_still_runs(package):
    write_list(package, ["sectord.kernel:answer", "int64"])
    blocked = package / "__pycache__"
    blocked.touch()  # a file in the folder's place stops even root
    nowhere = {"HOME": str(blocked), "XDG_CACHE_HOME": str(blocked)}
    assert answer(package, **nowhere) == (1, False)
    assert "could not be compiled and kept" in python(package, "-m", "sectord.compiling", **nowhere).stderr


def test_other_processes_compile_what_is_listed_and_pass_over_what_is_out_of_date(package):
    gone, misfit = ["sectord.kernel:gone"], ["sectord.kernel:half", "int64", "int64"]
    write_list(package, gone, misfit, ["sectord.kernel:answer", "int64"])
    assert answer(package) == (1, True)


def test_what_an_image_compiles_for_any_processor_is_used_from_its_read_only_install(package):
    write_list(package, ["sectord.kernel:answer", "int64"])
    portable = {"NUMBA_CPU_NAME": "x86-64-v3", "NUMBA_CPU_FEATURES": ""}
    has_avx2 = get_host_cpu_features().get("avx2", False)
    assert python(package, "-m", "sectord.compiling", **portable if has_avx2 else {}).returncode == 0
    write_list(package)
    # Root may write anywhere, whatever a folder's mode.
    read_only = "import os; os.access = lambda path, mode: '__pycache__' not in str(path)\n"
    assert answer(package, read_only, NUMBA_CACHE_DIR=str(package.parent / "volume")) == (1, True)


def test_the_list_has_the_kernels_that_plans_call(tmp_path):
    called = tmp_path / LIST.name
    subprocess.run([sys.executable, "-m", "tests.kernels", called], cwd=Path(__file__).parents[1], check=True)
    listed, found = (set(map(str, json.loads(file.read_bytes()))) for file in (LIST, called))
    assert listed == found, "run `make kernels`"


def test_the_clock_of_deadlines_stands_still_during_compiling(monkeypatch):
    now = [time.monotonic()]
    monkeypatch.setattr(time, "monotonic", lambda: now[0])
    began, told = working_time(), []
    with on_compiling(lambda: told.append("compiling")), compiling():
        now[0] += 20
        with compiling():
            now[0] += 30
    now[0] += 2
    assert (working_time() - began, told) == (pytest.approx(2), ["compiling"])


def test_a_terminal_is_told_of_compiling_once(monkeypatch, capsys):
    monkeypatch.setenv("TTY_COMPATIBLE", "1")
    with progress_bar("Planning"):
        for _ in range(2):
            with compiling():
                pass
    assert capsys.readouterr().err.count("Compiling the planner") == 1


def test_a_switched_off_compiler_is_refused_in_words():
    command = [sys.executable, "-m", "sectord", "evaluate", "t.csv", "--airspace", "a", "--schedule", "s"]
    ended = subprocess.run(
        command, env=os.environ | {"NUMBA_DISABLE_JIT": "1"}, capture_output=True, text=True
    )
    assert (ended.returncode, ended.stderr) == (
        2,
        "error: NUMBA_DISABLE_JIT is set, but sectord runs only compiled: unset it\n",
    )
