"""A report as one HTML file that holds its own data, style and drawing code."""

import hashlib
import html
import json
import math
import re
from base64 import b64encode
from collections.abc import Iterable, Mapping
from pathlib import Path
from string import Template

import numpy as np

from sectord.views.parts import Briefings, Caveat, Chart, Figures, Heading, Pictures, Table, Text
from sectord.views.scene import Scene

Part = Scene | Briefings | Heading | Text | Caveat | Figures | Table | Chart | Pictures

STATIC = Path(__file__).parent / "static"
_STYLES = ("base.css", "scene.css", "sheets.css", "report.css")
_POLICY = "default-src 'none'; img-src data:; style-src {style}; script-src data: {modules}"
_RELATIVE_IMPORT = re.compile(r'(?<=from ")\./')


def render_report(title: str, *parts: Part) -> str:
    """The parts are drawn from top to bottom. The same parts give the same text."""
    style = "".join(_read(name) for name in _STYLES)
    modules = _import_map()
    data = json.dumps(
        [{"type": type(part).__name__, **_plain(part)} for part in parts], separators=(",", ":")
    )
    return Template(_read("report.html")).substitute(
        title=html.escape(title),
        policy=_POLICY.format(style=_hash(style), modules=_hash(modules)),
        style=style,
        modules=modules,
        entry=_module_url('import "report.js";'),
        data=data.replace("<", "\\u003c"),
    )


def _import_map() -> str:
    """The page's own modules, as data URLs. These have no folder, so they import each other by bare name."""
    names = sorted(file.name for file in STATIC.glob("*.js"))
    return json.dumps(
        {"imports": {name: _module_url(_RELATIVE_IMPORT.sub("", _read(name))) for name in names}}
    )


def _module_url(source: str) -> str:
    return f"data:text/javascript;base64,{b64encode(source.encode()).decode()}"


def _hash(source: str) -> str:
    return f"'sha256-{b64encode(hashlib.sha256(source.encode()).digest()).decode()}'"


def _read(name: str) -> str:
    return (STATIC / name).read_text(encoding="utf-8")


def _plain(part: object) -> dict[str, object]:
    return {name: _jsonable(value) for name, value in vars(part).items()}


def _jsonable(value: object) -> object:
    """JSON has no NaN, and knows nothing of numpy."""
    match value:
        case str() | int() | None:
            return value
        case float():
            return value if math.isfinite(value) else None
        case np.ndarray() | np.generic():
            return _jsonable(value.tolist())
        case Mapping():
            return {key: _jsonable(item) for key, item in value.items()}
        case Iterable():
            return [_jsonable(item) for item in value]
    return _plain(value)
