"""Build the wheel, install it with nothing but its own dependencies, and see the demo publish from it."""

import json
import re
import subprocess
import sys
import threading
import venv
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.request import ProxyHandler, build_opener

CHECKOUT = Path(__file__).resolve().parents[1]
PATIENCE_SECONDS = 420


def install_wheel(folder: Path) -> Path:
    """The `sectord` command of a new environment. The wheel is built from the source archive."""
    subprocess.run([sys.executable, "-m", "build", "--quiet", "--outdir", folder, CHECKOUT], check=True)
    venv.create(folder / "venv", with_pip=True)
    pip = [folder / "venv/bin/pip", "install", "--quiet", "--disable-pip-version-check", "--no-compile"]
    subprocess.run([*pip, *folder.glob("*.whl")], check=True)
    return folder / "venv/bin/sectord"


def wait_for_publication(demo: subprocess.Popen[str]) -> str:
    """The demo's address, once it has published a configuration."""
    assert demo.stdout
    address = ""
    for line in demo.stdout:
        print(line, end="", flush=True)
        if found := re.search(r"http://[\d.]+:\d+", line):
            address = found[0]
        if " published " in line:
            return address
    raise SystemExit("the demo ended before it published anything")


def check_demo(command: Path, folder: Path) -> None:
    with subprocess.Popen(
        [command, "demo", "--port", "0"], cwd=folder, stdout=subprocess.PIPE, text=True
    ) as demo:
        watchdog = threading.Timer(PATIENCE_SECONDS, demo.kill)
        watchdog.start()
        try:
            address, client = wait_for_publication(demo), build_opener(ProxyHandler({}))
            if not json.load(client.open(f"{address}/api/v1/schedule"))["features"]:
                raise SystemExit("the demo serves an empty schedule")
            client.open(f"{address}/").close()  # the page's files are in the wheel too
        finally:
            demo.terminate()
            demo.communicate()
            watchdog.cancel()
    if demo.returncode:
        raise SystemExit(f"the demo stopped with status {demo.returncode}")


if __name__ == "__main__":
    with TemporaryDirectory(prefix="sectord-wheel-") as scratch:
        check_demo(install_wheel(Path(scratch)), Path(scratch))
    print("The demo runs from the wheel.")
