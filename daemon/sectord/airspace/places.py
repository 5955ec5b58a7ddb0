"""Places as users read them."""

from collections.abc import Mapping
from typing import Any


def fold_longitude(longitude: float) -> float:
    """The same meridian, between -180 and 180."""
    return (longitude + 180) % 360 - 180


def format_place(longitude: float, latitude: float) -> str:
    """Such as 46.50N 7.25E."""
    east = fold_longitude(longitude)
    return f"{abs(latitude):.2f}{'S' if latitude < 0 else 'N'} {abs(east):.2f}{'W' if east < 0 else 'E'}"


def format_corner(longitude: float, latitude: float) -> str:
    """In degrees and minutes, such as 46°30.0'N 007°15.0'E."""
    return (
        f"{_in_minutes(latitude, 2, 'NS')}\N{NO-BREAK SPACE}{_in_minutes(fold_longitude(longitude), 3, 'EW')}"
    )


def place_in_words(order: Mapping[str, Any]) -> str:
    """The place of an order that lowers capacity, in words."""
    named = order.get("sector") or ", ".join(order.get("blocks") or ())
    return named or ("an area" if order.get("area") else "all sectors")


def _in_minutes(angle: float, digits: int, sides: str) -> str:
    tenths = round(float(angle) * 600)
    degrees, rest = divmod(abs(tenths), 600)
    return f"{degrees:0{digits}}°{rest / 10:04.1f}'{sides[tenths < 0]}"
