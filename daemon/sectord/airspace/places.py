"""Places as users read them."""


def fold_longitude(longitude: float) -> float:
    """The same meridian, between -180 and 180."""
    return (longitude + 180) % 360 - 180


def format_place(longitude: float, latitude: float) -> str:
    """Such as 46.50N 7.25E."""
    east = fold_longitude(longitude)
    return f"{abs(latitude):.2f}{'S' if latitude < 0 else 'N'} {abs(east):.2f}{'W' if east < 0 else 'E'}"
