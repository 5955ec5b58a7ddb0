"""Lists what an install offers to other programs, a line for each thing.

It uses only what every release has. To record one: `RELEASE/bin/python offered.py > COMMIT.txt`.
"""

import inspect
import json
import re
import subprocess
import sys
import time
from contextlib import contextmanager
from dataclasses import fields
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import httpx
import typer.main
from pydantic import BaseModel

import sectord
from sectord.cli.main import app

SECTORD = sys.executable, "-m", "sectord"
PERIOD = {"from": "2024-06-01T12:00:00Z", "to": "2024-06-01T14:00:00Z"}
SETTINGS = """
planner = { effort = 0.02 }
service = { horizon_hours = 2 }
simulation = { forecast_minutes = 60, lead_hours = 1 }
uncertainty = { enabled = true }
"""
STUDY = """
seeds = [0]
days.one = { traffic = "traffic.csv", from = 2024-06-01T12:00:00Z, to = 2024-06-01T13:00:00Z }
airspaces = { box = "airspace.geojson" }
settings.quick = { planner = { effort = 0.02 }, simulation = { forecast_minutes = 60, lead_hours = 1 } }
"""
CENTRE = """
name = "BOXCTA"
rules = { count_minutes = 20, min_configuration_minutes = 20, min_sector_minutes = 20 }
positions = { "00:00" = 2, "13:00" = 1 }
configurations = { 1A = ["S1"], 2A = ["S2", "S3"] }

[sectors]
S1 = { blocks = ["LOW", "HIGH"], capacity = 36, occupancy = 18 }
S2 = { blocks = ["LOW"], capacity = 36 }
S3 = { blocks = ["HIGH"], capacity = 36 }
"""
IN_A_CENTRE = "--blocks", "blocks.geojson", "--catalogue", "centre.toml"
DAY = "traffic.csv", "--airspace", "airspace.geojson", "--config", "settings.toml"


def commands(command, name="sectord"):
    yield f"command {name}"
    for place, parameter in enumerate(command.params):
        flags = [flag for flag in parameter.opts if flag.startswith("-")]
        yield from (f"flag {name} {flag}" for flag in flags or [f"(argument {place + 1})"])
    for word, inner in getattr(command, "commands", {}).items():
        yield from commands(inner, f"{name} {word}")


def settings(section, above=""):
    for name, field in section.model_fields.items():
        is_table = isinstance(field.default, BaseModel)
        yield from (
            settings(type(field.default), f"{above}{name}.") if is_table else [f"setting {above}{name}"]
        )


def python_names():
    for name in sectord.__all__:
        yield f"python {name}"
        if inspect.isfunction(offered := getattr(sectord, name)):
            for place, parameter in enumerate(inspect.signature(offered).parameters.values()):
                yield f"python {name}({parameter.name}=)"
                if parameter.kind is parameter.POSITIONAL_OR_KEYWORD:
                    yield f"python {name}({parameter.name} at {place + 1})"
                if parameter.default is not parameter.empty:
                    yield f"python {name}({parameter.name} left out)"
    # Its docstring has always said which of its fields are offered.
    internal = {field.name for field in fields(sectord.Result)} - {"stopped", "statistics"}
    names = (name for name in dir(sectord.Result) if name not in internal and not name.startswith("_"))
    yield from (f"python Result.{name}" for name in names)


def keys(document, path):
    """Those that are the names of sectors are left out, and so is what lies under them."""
    if isinstance(document, list):
        for each in document:
            yield from keys(each, f"{path}[]")
    elif isinstance(document, dict):
        for key, value in document.items():
            if not re.fullmatch(r"S\d+", key):
                yield f"key {path}.{key}"
                yield from keys(value, f"{path}.{key}")


def write_day(folder):
    """Two hours of flights that need two sectors, and that meet, so that there are violations to list."""
    ring = [[0, -1], [4, -1], [4, 1], [0, 1], [0, -1]]
    geometry = {"type": "Polygon", "coordinates": [ring]}
    feature = {"type": "Feature", "properties": {"lower": 200, "upper": 400}, "geometry": geometry}
    rows = ["flight_id,timestamp,latitude,longitude,altitude"]
    for n in range(100):
        start, latitude, level = 1717243200 + 70 * n, n * 0.37 % 1.8 - 0.9, 22000 + n * 7 % 17 * 1000
        rows += [f"F{n},{start},{latitude},-0.1,{level}", f"F{n},{start + 1500},{-latitude},4.1,{level}"]
    files = {"airspace.geojson": json.dumps(feature), "traffic.csv": "\n".join(rows) + "\n"}
    blocks = [
        feature | {"properties": {"name": name, "lower": lower, "upper": lower + 100}}
        for name, lower in (("LOW", 200), ("HIGH", 300))
    ]
    files["blocks.geojson"] = json.dumps({"type": "FeatureCollection", "features": blocks})
    files |= {"settings.toml": SETTINGS, "study.toml": STUDY, "centre.toml": CENTRE}
    for name, text in files.items():
        (folder / name).write_text(text)


def run_in(folder, *words):
    return subprocess.run([*SECTORD, *words], cwd=folder, check=True, capture_output=True).stdout


def outputs(folder):
    run = partial(run_in, folder)
    (folder / "strict.toml").write_text("limits = { min_visit_seconds = 600 }")
    scored = "--schedule", "plan.geojson", "--against", "plan.geojson", "--config", "strict.toml"
    for name, words in {
        "inspect": ["traffic.csv"],
        "plan": [*DAY, "--out", "plan.geojson"],
        "evaluate": [*DAY[:3], *scored],
        "simulate": [*DAY, "--out", "day", "--compare", "--from", PERIOD["from"], "--to", PERIOD["to"]],
    }.items():
        found = keys(json.loads(run(name, *words, "--json")), name)
        # Whether a plan has a violation is up to the search. Those of `evaluate` are certain.
        yield from (key for key in found if name == "evaluate" or "violation_list[]" not in key)
    yield from keys(json.loads((folder / "plan.geojson").read_text()), "schedule")
    run("study", "study.toml", "--out", "study")
    columns = (folder / "study" / "study.csv").read_text("utf-8-sig").splitlines()[0].split(",")
    yield from (f"key study.{column}" for column in columns)


def centre_outputs(folder):
    """The roster is a position short in the second hour, so that there are hotspots and a shortage."""
    for name, words in {
        "plan": ["--window", "20", "--out", "scheme.geojson"],
        "evaluate": ["--schedule", "scheme.geojson"],
        "simulate": ["--window", "20", "--out", "centre-day", "--from", PERIOD["from"], "--to", PERIOD["to"]],
    }.items():
        printed = run_in(folder, name, *DAY, *IN_A_CENTRE, *words, "--json")
        found = keys(json.loads(printed), f"centre-{name}")
        yield from (key for key in found if "violation_list[]" not in key)
    yield from keys(json.loads((folder / "scheme.geojson").read_text()), "centre-schedule")


@contextmanager
def daemon(folder):
    log = folder / "daemon.log"
    words = "serve", *DAY[1:], "--port", "0", "--start-at", "2024-06-01T12:00:00Z"
    with log.open("w") as file, subprocess.Popen([*SECTORD, *words], cwd=folder, stderr=file) as process:
        try:
            url = wait_for(lambda: re.search(r"http://127\.0\.0\.1:\d+", log.read_text()))[0]
            with httpx.Client(base_url=url, trust_env=False, timeout=60) as http:
                yield http
        finally:
            process.terminate()


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not (result := condition()):
        assert time.monotonic() < deadline, "the daemon does not get there"
        time.sleep(0.1)
    return result


def service(folder):
    with daemon(folder) as http:
        http.post("/api/v1/forecasts", params=PERIOD, content=(folder / "traffic.csv").read_bytes())
        wait_for(lambda: "sectord_cycle_duration_seconds_count 0" not in http.get("/metrics").text)
        wait_for(lambda: "sectord_sector_load_ratio{" in http.get("/metrics").text)
        wait_for(lambda: "\nsectord_last_cycle_failed " in http.get("/metrics").text)
        metrics, description = http.get("/metrics").text, http.get("/openapi.json").json()
        yield from (f"route GET {path}" for path in ("/", "/docs", "/metrics") if http.get(path).is_success)
        status = [*SECTORD, "status", "--url", str(http.base_url), "--json"]
        yield from keys(json.loads(subprocess.run(status, capture_output=True, check=True).stdout), "status")
    yield from (f"metric {name} ({kind})" for name, kind in re.findall(r"^# TYPE (\w+) (\w+)", metrics, re.M))
    for name, labels in re.findall(r"^(\w+)\{(.*)\}", metrics, re.M):
        yield from (f"metric {name} label {label}" for label in re.findall(r'(\w+)="', labels))
    yield from routes(description)


def routes(description):
    def fields(schema, path):
        if "$ref" in schema:
            schema = description["components"]["schemas"][schema["$ref"].rpartition("/")[2]]
        for name, inner in schema.get("properties", {}).items():
            yield f"key {path}.{name}"
            yield from fields(inner, f"{path}.{name}")
        for inner in [
            *schema.get("anyOf", ()),
            *schema.get("oneOf", ()),
            *filter(None, [schema.get("items")]),
        ]:
            yield from fields(inner, path)

    for path, methods in description["paths"].items():
        for method, operation in methods.items():
            route = f"{method.upper()} {path}"
            yield f"route {route}"
            yield from (f"route {route} ?{each['name']}" for each in operation.get("parameters", ()))
            for part, body in {"body": operation.get("requestBody", {}), **operation["responses"]}.items():
                for content in body.get("content", {}).values():
                    yield from fields(content.get("schema", {}), f"{route} {part}")


def offered(folder):
    write_day(folder)
    fixed = commands(typer.main.get_command(app)), settings(sectord.Settings), python_names()
    found = {line for lines in (*fixed, outputs(folder), service(folder)) for line in lines}
    # The first release had no centre's file.
    return found | set(centre_outputs(folder) if "flag sectord plan --budget" in found else ())


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        print(*sorted(offered(Path(scratch))), sep="\n")
