"""A schedule's figures, for people at a terminal. Long lists come first, so that the table stays in view."""

from collections.abc import Callable, Iterable
from typing import Any

from rich import box
from rich.console import Console
from rich.table import Table

from sectord.airspace.places import format_place
from sectord.cli import options
from sectord.result import Result
from sectord.workload.price import PART
from sectord.workload.summary import for_reading

Figures = dict[str, Any]

_KINDS = {
    "reentry": "re-enters",
    "short_visit": "stays too briefly in",
    "near_boundary": "meet at the edge of",
}
_COLUMNS = (
    ("Flights", "flights", "d"),
    ("Sectors", "sectors", "d"),
    ("Load", "peak_load", ".0%"),
    ("Risk", "risk", ".0%"),
    ("Imbalance", "imbalance", ".0%"),
    ("Handoffs", "handoffs", "d"),
    ("Violations", "violations", "d"),
    ("Moved", "moved", ".0%"),
)


def print_result(result: Result) -> None:
    console, windows = options.console(), result.windows
    one_day = windows[0]["start"][:10] == windows[-1]["start"][:10]

    def label(window: Figures) -> str:
        return str(window["start"][11:16] if one_day else window["start"][5:16].replace("T", " "))

    violations = {_describe(v): v["time"] for window in windows for v in window["violation_list"]}
    print_list(console, "Violations", sorted(violations, key=violations.__getitem__))
    print_list(console, "Changes", (f"{label(w)}  {w['reason']}" for w in windows if w["reason"]))
    console.print(f"{windows[0]['start']} to {windows[-1]['end']}", style="bold")
    console.print(_table(windows, label, result.total.get("violations_known", True)), soft_wrap=False)
    print_list(console, "Total", _totals(result.total), gap_before=True)
    for title, key in (("Limits missed", "misses"), ("Faults", "faults")):
        lines = (f"{label(window)}  {text}" for window in windows for text in window[key])
        print_list(console, title, lines, "bold red", gap_before=True)


def _table(windows: list[Figures], label: Callable[[Figures], str], knows_violations: bool) -> Table:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 0, 0, 1))
    table.add_column("UTC", overflow="fold")
    is_forecast = any("overload_chance" in window for window in windows)
    known = {"risk": is_forecast, "violations": knows_violations}
    columns = [(title, key, style) for title, key, style in _COLUMNS if known.get(key, True)]
    for title, _, _ in columns:
        table.add_column(title, justify="right", overflow="fold")
    for window in windows:
        figures = window | {"risk": max(window.get("overload_chance", {}).values(), default=0.0)}
        cells = (format(figures[key], style) for _, key, style in columns)
        unsound = window["overloaded"] or window["faults"] or window["misses"]
        table.add_row(label(window), *cells, style="red" if unsound else None)
    return table


def _totals(total: Figures) -> list[str]:
    total = for_reading(total)
    lines = [
        "Staffing    {sector_hours:g} sector-hours, against a floor of {floor_hours:g}",
        "Load        peak {peak_load:.1%}, {overloaded} overloaded, worst imbalance {worst_imbalance:.1%}",
        "Aircraft    at most {peak_occupancy} in a sector, {visits} visits, {handoffs} handoffs",
        "Violations  {violations}: {reentries} re-entries, {short_visits} short visits, "
        "{near_boundary} near a boundary",
        "Change      {mean_moved:.1%} moved, {transfers} transfers"
        + (", {revised:.1%} revised" if "revised" in total else ""),
        "Steadiness  {shapes} shapes, {new_shapes} of them new, {openings} openings, {changes} changes",
        "As flown    {flown_reentries} re-entries and {flown_short_visits} short visits, changes included",
        "Geometry    {volumes_per_sector:g} volumes and {corners_per_sector:g} corners per sector, "
        "{narrow} narrow",
        "Faults      {faults}",
    ]
    if not total.get("violations_known", True):
        lines = [line for line in lines if not line.startswith(("Violations", "As flown"))]
        lines.insert(-1, "Violations  unknown: an entry list has no tracks")
    return [*(line.format_map(total) for line in lines), f"Price       {price_words(total)}"]


def price_words(total: Figures) -> str:
    """With its three largest parts, by the names of their weights."""
    largest = sorted((key for key in total if key.startswith(PART)), key=lambda key: -total[key])[:3]
    parts = ", ".join(f"{key.removeprefix(PART)} {total[key]:.0f}" for key in largest if total[key])
    return f"{total['price']:.0f}" + f", of which {parts}" * bool(parts)


def _describe(violation: Figures) -> str:
    who, what = " and ".join(violation["flights"]), _KINDS[violation["kind"]]
    place = format_place(violation["longitude"], violation["latitude"])
    return f"{violation['time']}  {place} FL{violation['level']:.0f}  {who} {what} {violation['sector']}"


def print_list(
    console: Console, title: str, lines: Iterable[str], style: str = "bold", *, gap_before: bool = False
) -> None:
    text = "\n".join(f"  {line}" for line in lines)
    if text:
        console.print("\n" * gap_before + title, style=style)
        console.print(text + "\n" * (not gap_before))
