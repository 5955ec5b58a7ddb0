"""A file of orders: a JSON list of what the daemon takes one by one."""

from collections.abc import Callable
from typing import Any

from pydantic import ValidationError

from sectord.airspace.features import write_area
from sectord.airspace.rules import Rules
from sectord.airspace.schedule import Configuration, Schedule
from sectord.airspace.schedule_file import schedule_to_geojson
from sectord.airspace.volumes import Airspace
from sectord.errors import InputError, TooLargeError
from sectord.orders.body import OrderBody
from sectord.orders.checks import MAX_STANDING, check_instruction, stands_beside
from sectord.orders.instructions import Instruction
from sectord.settings import Settings
from sectord.settings.documents import explain
from sectord.windows import ALL_TIME, Window, format_time


def instructions_in(
    document: Any, name: str, airspace: Airspace, settings: Settings, published: Callable[[Window], Schedule]
) -> list[Instruction]:
    """As if they had been given in turn. `name` is what messages call the document."""
    listed = [document] if isinstance(document, dict) else document
    if not isinstance(listed, list):
        raise InputError(
            f'{name}: not a list of orders, such as [{{"kind": "pin", "from": …, "to": …, "count": 3}}]'
        )
    if len(listed) > MAX_STANDING:
        raise TooLargeError(f"{name}: it has {len(listed)} orders, and the limit is {MAX_STANDING}")
    standing: list[Instruction] = []
    for number, written in enumerate(listed, 1):
        try:
            new = OrderBody.model_validate(written).instruction(airspace, published)
            check_instruction(new, airspace, settings)
        except ValidationError as invalid:
            causes = "; ".join(map(explain, invalid.errors()[:5]))
            raise InputError(f"{name}, order {number}: {causes.replace('a table', 'an object')}") from None
        except InputError as error:
            raise type(error)(f"{name}, order {number}: {error}") from None
        standing = [*(old for old in standing if stands_beside(new, old, ALL_TIME.start)), new]
    return standing


def order_to_json(instruction: Instruction, rules: Rules) -> dict[str, Any]:
    """One with a date, as `OrderBody` reads it."""
    period, place, locked = instruction.period, instruction.place, instruction.sectors
    name = rules.name_of(locked or ())
    fields = {
        "kind": instruction.kind,
        "from": format_time(period.start),
        "to": format_time(period.end),
        "count": instruction.count,
        "configuration": name,
        "sectors": locked and not name and schedule_to_geojson(Schedule((Configuration(period, locked),))),
        "share": instruction.share,
        "sector": place.sector,
        "blocks": list(place.blocks),
        "area": place.area and write_area(place.area),
        "note": instruction.note,
        "by": instruction.by,
    }
    return {key: value for key, value in fields.items() if value}
