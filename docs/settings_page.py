"""Write docs/settings.md from the settings themselves: `make docs`."""

import json
from collections.abc import Iterator
from pathlib import Path

from pydantic import BaseModel, SecretStr
from pydantic.fields import FieldInfo

from sectord.settings import Settings

PAGE = Path(__file__).with_name("settings.md")

_INTRODUCTION = """\
# Settings

<!-- `make docs` writes this page from the docstrings in daemon/sectord/settings/. -->

Every setting has a default. Three sources change it, and each wins over those above it:

| Source | Example |
|---|---|
| A TOML file, given with `--config` | `occupancy = 15` under `[limits]` |
| The environment | `SECTORD_LIMITS__OCCUPANCY=15`, with two underscores after the table |
| A [flag](commands.md), for the few that have one | `--window 30` |

```toml
[workload]
coordination_seconds = 20

[limits]
occupancy = 15
max_sectors = 8

[planner]
window_minutes = 30
```

An unknown key or a bad value stops the command with status 2. The message names the file, variable or flag,
and never repeats a secret. An empty variable counts as unset. Paths start from the working directory.
"""
_BOUNDS = {"gt": ">", "ge": "≥", "lt": "<", "le": "≤"}


def render() -> str:
    return "\n".join([_INTRODUCTION, *_tables(Settings, ())])


def _tables(section: type[BaseModel], path: tuple[str, ...]) -> Iterator[str]:
    if path:
        yield f"## `[{'.'.join(path)}]`\n\n{_one_line(section.__doc__)}\n"
    else:
        yield "## Outside any table\n\nIn the environment this is `SECTORD_TOKEN`.\n"
    yield _rows(section)
    for name, field in section.model_fields.items():
        if isinstance(field.default, BaseModel):
            yield from _tables(type(field.default), (*path, name))
        elif row := _kind_of_row(field):
            yield f"### `[[{'.'.join((*path, name))}]]`\n\n{_one_line(row.__doc__)}\n"
            yield _rows(row)


def _kind_of_row(field: FieldInfo) -> type[BaseModel] | None:
    """Of a setting that is a list of tables."""
    rows = field.default if isinstance(field.default, tuple) else ()
    return next((type(row) for row in rows if isinstance(row, BaseModel)), None)


def _rows(section: type[BaseModel]) -> str:
    fields = section.model_fields.items()
    rows = [_row(name, field) for name, field in fields if not isinstance(field.default, BaseModel)]
    return "| Key | Default | Range | Meaning |\n|---|---|---|---|\n" + "".join(rows)


def _row(name: str, field: FieldInfo) -> str:
    if not field.description:
        raise ValueError(f"the setting {name} has no docstring")
    default = field.get_default(call_default_factory=True)
    if isinstance(default, SecretStr):
        default = default.get_secret_value()
    shown = "unset" if default is None else f"`{json.dumps(_plain(default), default=str)}`"
    if field.is_required() or _kind_of_row(field):
        shown = "needed" if field.is_required() else "[these](uncertainty.md#measured-errors)"
    bounds = [
        f"{sign} {_plain(getattr(rule, kind))}"
        for rule in field.metadata
        for kind, sign in _BOUNDS.items()
        if hasattr(rule, kind)
    ]
    return f"| `{name}` | {shown} | {', '.join(bounds)} | {_one_line(field.description)} |\n"


def _plain(value: object) -> object:
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _one_line(text: str | None) -> str:
    return " ".join((text or "").split()).replace("|", r"\|")


if __name__ == "__main__":
    PAGE.write_text(render(), "utf-8")
