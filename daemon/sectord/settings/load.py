"""Settings from a TOML file, the environment and flags. Each wins over those before it."""

import codecs
import os
import re
import tomllib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails
from pydantic_settings import BaseSettings, EnvSettingsSource, SettingsConfigDict, SettingsError

from sectord.errors import InputError, TooLargeError
from sectord.formats.text import to_utf8
from sectord.formats.unpack import Content
from sectord.settings import Settings

PREFIX = "SECTORD_"
# Kubernetes sets these in every pod once a service is called sectord.
_NOT_OURS = ("SECTORD_SERVICE_HOST", "SECTORD_SERVICE_PORT")

MAX_NESTING = 32
# The parser's time grows with the square of a key's parts.
_IN_NAME = re.compile("Expected '=' after a key|Cannot (?:overwrite|mutate)")
_ENDLESS_KEY = re.compile(r"""(?:\.[ \t]*+(?:[\w-]++|"[^"\n]*+"|'[^'\n]*+')[ \t]*+){100}""")

Key = tuple[str, ...]


@dataclass(frozen=True)
class Flag:
    """An override whose flag is not simply named after its setting, as `--seed` is."""

    name: str
    value: object


@dataclass(frozen=True)
class _Entry:
    key: Key
    value: object
    origin: str


class _Environment(BaseSettings, Settings):
    model_config = SettingsConfigDict(env_prefix=PREFIX, env_nested_delimiter="__", env_ignore_empty=True)


def load_settings(config: Path | None = None, overrides: Mapping[str, Any] | None = None) -> Settings:
    """Read and check all settings.

    `overrides` holds the flags, nested as the file is. One that is `None` was not given.
    """
    entries = [*_from_file(config), *_from_environment(), *_from_flags(overrides or {})]
    try:
        return Settings.model_validate(_nest(entries))
    except ValidationError as invalid:
        raise InputError("\n".join(_explain(error, entries) for error in invalid.errors())) from None


def parse_toml(path: Path) -> dict[str, Any]:
    """A TOML file, in whichever encoding an editor saved it."""
    too_deep = TooLargeError(f"{path}: TOML nested deeper than the limit of {MAX_NESTING} levels")
    try:
        data = path.read_bytes()
        if not data.removeprefix(codecs.BOM_UTF8).strip():
            return {}
        text = to_utf8(Content(str(path), data), None)[0].data.decode()
        if _ENDLESS_KEY.search(text):
            raise too_deep
        document = tomllib.loads(text)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    except ValueError as error:  # not only the parser's own: a number may have too many digits
        advice = '; a name with a dot, a space or a sign needs quotes, as in "C1.1"'
        raise InputError(
            f"{path}: not valid TOML: {error}{advice * bool(_IN_NAME.match(str(error)))}"
        ) from None
    except RecursionError:
        raise too_deep from None
    if _is_deeper(document, MAX_NESTING):
        raise too_deep
    return document


def variable_of(key: Key) -> str:
    """The environment variable for a setting."""
    return PREFIX + "__".join(key).upper()


def _is_deeper(value: object, levels: int) -> bool:
    if not isinstance(value, dict | list):
        return False
    members = value.values() if isinstance(value, dict) else value
    return not levels or any(_is_deeper(member, levels - 1) for member in members)


def _from_file(config: Path | None) -> list[_Entry]:
    tables = parse_toml(config) if config else {}
    return [_Entry(key, value, str(config)) for key, value in _leaves(tables)]


def _from_environment() -> list[_Entry]:
    _refuse_misspelt_variables()
    try:
        tables = EnvSettingsSource(_Environment)()
    except SettingsError as error:
        raise InputError(f"a {PREFIX} variable must hold JSON, and does not: {error}") from None
    return [_Entry(key, value, variable_of(key)) for key, value in _leaves(tables)]


def _from_flags(overrides: Mapping[str, Any]) -> Iterator[_Entry]:
    for key, given in _leaves(overrides):
        flag = given if isinstance(given, Flag) else Flag("--" + key[-1].replace("_", "-"), given)
        if flag.value is not None:
            yield _Entry(key, flag.value, flag.name)


def _refuse_misspelt_variables() -> None:
    """pydantic-settings passes over these in silence."""
    known = [variable_of(key) for key in _known_keys(Settings)]
    for name in map(str.upper, os.environ):
        if not name.startswith(PREFIX) or name in _NOT_OURS:
            continue
        if any(name == variable or name.startswith(variable + "__") for variable in known):
            continue
        near = get_close_matches(name, known, n=1, cutoff=0.9)
        if near or "__" in name:
            raise InputError(f"{name}: there is no such setting{_suggest(near)}")


def _leaves(tables: Mapping[str, Any], above: Key = ()) -> Iterator[tuple[Key, object]]:
    for name, value in tables.items():
        if isinstance(value, Mapping):
            yield from _leaves(value, (*above, name))
        else:
            yield (*above, name), value


def _nest(entries: Iterable[_Entry]) -> dict[str, Any]:
    tables: dict[str, Any] = {}
    for entry in entries:
        table = tables
        for name in entry.key[:-1]:
            if not isinstance(table.get(name), dict):
                table[name] = {}
            table = table[name]
        table[entry.key[-1]] = entry.value
    return tables


def _known_keys(section: type[BaseModel], above: Key = ()) -> Iterator[Key]:
    for name, field in section.model_fields.items():
        if isinstance(field.default, BaseModel):
            yield from _known_keys(type(field.default), (*above, name))
        else:
            yield (*above, name)


def _explain(error: ErrorDetails, entries: list[_Entry]) -> str:
    """One line for one error. It never quotes the value, which could be a secret."""
    place = tuple(f"{step + 1}" if isinstance(step, int) else step for step in error["loc"])
    latest = {entry.key: entry for entry in entries}.values()
    blamed = [entry for entry in latest if entry.key[: len(place)] == place[: len(entry.key)]]
    origins = ", ".join(dict.fromkeys(entry.origin for entry in blamed)) or "settings"
    if error["type"] == "extra_forbidden":
        is_in_a_list = len(place) > len(blamed[0].key)
        cause = "there is no such setting" + _suggest([] if is_in_a_list else _near_keys(blamed[0].key))
    elif error["type"] == "model_type":
        cause = f"should be a table, written [{'.'.join(place)}]"
    else:
        cause = error["msg"].removeprefix("Value error, ").removeprefix("Input ")
    return f"{origins}: {'.'.join(place)}: {cause}" if place else f"{origins}: {cause}"


def _near_keys(key: Key) -> list[str]:
    """The right name in the wrong table, or else a near spelling."""
    known = list(_known_keys(Settings))
    misplaced = [".".join(other) for other in known if other[-1] == key[-1]]
    return misplaced or get_close_matches(
        ".".join(key), [".".join(other) for other in known], n=1, cutoff=0.7
    )


def _suggest(names: list[str]) -> str:
    return f"; did you mean {' or '.join(names)}?" if names else ""
