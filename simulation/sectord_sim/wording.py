"""A simulated day's figures in words, for the report and the terminal alike."""

from sectord.airspace.places import place_in_words
from sectord.workload.summary import for_reading
from sectord_sim.figures import Json

POLICIES = {
    "ours": "Ours",
    "uncertainty_ignored": "Uncertainty ignored",
    "fixed": "Fixed for the peak",
    "cold": "Each window from cold",
    "perfect_forecast": "Perfect forecast",
    "schedule": "Your schedule",
}

_DISRUPTIONS = {
    "positions_lost": "Only {remaining} positions from {from} to {to}, known {notice_minutes:g} min before.",
    "capacity_lost": "Capacity of {sector} at {remaining_share:.0%} from {from} to {to}, "
    "known {notice_minutes:g} min before.",
    "feed_down": "No forecast arrives from {from} to {to}.",
    "surge": "{extra_share:.0%} more flights from {from} to {to}, known {notice_minutes:g} min before.",
}
_COMPARED = {
    "Sector-hours": "{sector_hours:g}",
    "Excess": "{excess:g}",
    "Overloaded": "{overloaded} of {sector_windows}",
    "Peak load": "{peak_load:.0%}",
    "Shapes": "{shapes}",
    "New shapes": "{new_shapes}",
    "Handovers": "{handovers}",
    "Violations": "{violations}",
    "Revisions": "{mean_revisions:.1f}",
    "Mean wait": "{mean_wait_seconds:.0f} s",
    "Unstaffed hours": "{unstaffed_hours:g}",
    "Faults": "{faults}",
}
_DAILY = {
    "Date": "{date}",
    "Sector-hours": "{sector_hours:g}",
    "Overloaded": "{overloaded}",
    "Shapes": "{shapes}",
    "New shapes": "{new_shapes}",
}
_ONLY_IF_ANY = {"Unstaffed hours": "unstaffed_hours", "Faults": "faults"}


def percent(share: float) -> str:
    return f"{share:.1%}"


def disruption_words(disruption: Json) -> str:
    return _DISRUPTIONS[disruption["kind"]].format_map(disruption | {"sector": place_in_words(disruption)})


def headlines(total: Json) -> dict[str, str]:
    total = for_reading(total)
    lines = {
        **({"Excess": f"{total['excess']:g}"} if "excess" in total else {}),
        "Sector-hours": f"{total['sector_hours']:g}",
        "Sector-windows overloaded": f"{total['overloaded']} of {total['sector_windows']}",
    }
    if total["expected_overloaded"] is not None:
        lines["Overloads expected"] = f"{total['expected_overloaded']:.1f}"
    lines |= {
        "Peak load": percent(total["peak_load"]),
        "Shapes": f"{total['shapes']}, {total['new_shapes']} of them new",
        "Handovers": str(total["handovers"]),
        "Mean wait": f"{total['mean_wait_seconds']:.0f} s",
        "Revisions in a window's last 2 h": f"{total['mean_revisions']:.1f}",
    }
    if "excess" in total:  # Declared capacities decide, and the load does not.
        del lines["Peak load"]
    return lines | {title: f"{total[key]:g}" for title, key in _ONLY_IF_ANY.items() if total[key]}


def comparison_rows(totals: dict[str, Json]) -> tuple[list[str], list[list[str]]]:
    """The titles of the columns, and a row for each policy."""
    idle = {title for title, key in _ONLY_IF_ANY.items() if not any(total[key] for total in totals.values())}
    idle |= {"Peak load"} if all("excess" in total for total in totals.values()) else {"Excess"}
    idle |= {"Violations" for total in totals.values() if not total.get("violations_known", True)}
    columns = {title: cell for title, cell in _COMPARED.items() if title not in idle}
    shown = {POLICIES[policy]: for_reading(total) for policy, total in totals.items()}
    rows = [[name, *(cell.format_map(total) for cell in columns.values())] for name, total in shown.items()]
    return ["Policy", *columns], rows


def day_rows(days: list[Json]) -> tuple[list[str], list[list[str]]]:
    """The titles of the columns, and a row for each day."""
    return list(_DAILY), [[cell.format_map(for_reading(day)) for cell in _DAILY.values()] for day in days]
