"""What the files of centres, scenarios and studies have in common: TOML that is checked against a model."""

from datetime import date
from pathlib import Path
from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, BeforeValidator, ValidationError
from pydantic_core import ErrorDetails

from sectord.errors import InputError
from sectord.settings.load import parse_toml
from sectord.windows import parse_time

_Document = TypeVar("_Document", bound=BaseModel)

_CAUSES = {
    "tuple_type": "should be a list; a table in a list is written with double brackets",
    "extra_forbidden": "there is no such key",
    "missing": "is missing",
    "model_type": "should be a table",
    "dict_type": "should be a table",
}


def to_moment(value: object) -> float:
    """A date and time, as TOML writes it or in quotes. One without a zone is in UTC."""
    if not isinstance(value, str | date):
        raise ValueError("should be a date and time, such as 2018-08-01T05:00:00Z")
    try:
        return parse_time(str(value))
    except InputError as error:
        raise ValueError(str(error)) from None


Moment = Annotated[float, BeforeValidator(to_moment)]


def with_dotted_names(table: Any) -> Any:
    """TOML reads `C1.1 = [...]` as a table `C1`. Here it is a name, unless that table is a sector's own."""
    if not isinstance(table, dict):
        return table
    named: dict[str, Any] = {}
    for name, value in table.items():
        kinds = set(map(type, value.values())) if isinstance(value, dict) and "blocks" not in value else set()
        if kinds and kinds <= {list, dict}:
            named |= {f"{name}.{rest}": inner for rest, inner in with_dotted_names(value).items()}
        else:
            named[name] = value
    return named


def read_document(path: Path, model: type[_Document]) -> _Document:
    try:
        return model.model_validate(parse_toml(path))
    except ValidationError as invalid:
        raise InputError("\n".join(f"{path}: {explain(error)}" for error in invalid.errors())) from None


def explain(error: ErrorDetails) -> str:
    place = "".join(f" no. {step + 1}" if isinstance(step, int) else f", {step}" for step in error["loc"])
    cause = _CAUSES.get(error["type"], error["msg"].removeprefix("Value error, ").removeprefix("Input "))
    return f"{place.removeprefix(', ')}: {cause}" if place else cause
