"""A catalogue and a centre's file, as the text of TOML that people will go on to edit."""

import json
import re
from collections.abc import Mapping, Sequence

_ROSTER = """\
[positions]                       # from each time of day in UTC, the most sectors that can be staffed
# "05:30" = 3
"""
_USUAL_RULES = {"count_minutes": 60, "min_configuration_minutes": 30, "min_sector_minutes": 60}


def lists_as_toml(lists: Mapping[str, Sequence[str]]) -> str:
    return "".join(f"{_key(name)} = {_value(members)}\n" for name, members in lists.items())


def centre_as_toml(
    code: str,
    sectors: Mapping[str, Mapping[str, object]],
    configurations: Mapping[str, Sequence[str]],
    rules: Mapping[str, float],
) -> str:
    """Each sector has the keys that the file gives it. The roster and other rules are left to fill in."""
    lines = "".join(
        f"{_key(name)} = {{ {', '.join(f'{key} = {_value(value)}' for key, value in own.items())} }}\n"
        for name, own in sectors.items()
    )
    ruled = "".join(
        f"{'# ' * (key not in rules)}{key} = {rules.get(key, usual):g}\n"
        for key, usual in _USUAL_RULES.items()
    )
    return (
        f"name = {_value(code)}\n\n# Fill in the roster and the rules, and take the # away.\n\n"
        f"{_ROSTER}\n[rules]\n{ruled}\n[sectors]\n{lines}\n[configurations]\n{lists_as_toml(configurations)}"
    )


def _key(name: str) -> str:
    return name if re.fullmatch(r"[A-Za-z0-9_-]+", name) else _value(name)


def _value(value: object) -> str:
    """JSON's strings, and its lists of them, are valid TOML too."""
    return f"{value:g}" if isinstance(value, float) else json.dumps(value, ensure_ascii=False)
