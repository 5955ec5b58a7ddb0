"""A study's table, and its plot of sector-hours against overload."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

import pandas as pd
from scipy.stats import t as student

from sectord.files import write_atomically
from sectord.formats.cells import escape_cell
from sectord.views.parts import Axis, Chart, Series, Table, Text
from sectord.views.report import render_report
from sectord_sim.study.ledger import Ledger
from sectord_sim.study.run import Run

FILES = ("study.csv", "study.parquet", "study.html")

_TEXTS = ("day", "airspace", "settings", "error")
_FIGURES = {
    "sector_hours": ("Sector-hours", ".1f"),
    "excess": ("Excess", ".1f"),
    "overloaded_share": ("Overloaded", ".1%"),
    "expected_share": ("Expected overloaded", ".1%"),
    "mean_revisions": ("Revisions", ".1f"),
}
_CONFIDENCE = 0.95
_INTERVALS = (
    f"Means, with {_CONFIDENCE:.0%} confidence intervals by Student's t: over the days, each the mean of its "
    "seeds, or over the seeds where there is one day. A single run has no interval."
)


@dataclass(frozen=True)
class Estimate:
    mean: float
    half_width: float

    @classmethod
    def of(cls, runs: pd.DataFrame, column: str) -> "Estimate":
        """The seeds of one day share its traffic, so with several days only the days are independent."""
        values = runs[column].astype(float)
        samples = values.groupby(runs["day"]).mean() if runs["day"].nunique() > 1 else values
        return cls(
            float(samples.mean()), float(samples.sem() * student.ppf((1 + _CONFIDENCE) / 2, len(samples) - 1))
        )

    def __format__(self, style: str) -> str:
        return format(self.mean, style) + (
            "" if pd.isna(self.half_width) else f" ± {self.half_width:{style}}"
        )


@dataclass(frozen=True)
class _Group:
    airspace: str
    settings: str
    runs: int
    estimates: dict[str, Estimate]


def tabulate(runs: Sequence[Run], ledger: Ledger) -> pd.DataFrame:
    """A row for each run, in the order of the study. One that failed has an `error` and no figures."""
    rows = [run.labels | {"error": ledger.failures.get(run, "")} | ledger.figures(run) for run in runs]
    # A column at a time, so that counts stay whole numbers where some are missing.
    columns = {column: [row.get(column) for row in rows] for column in dict.fromkeys(chain(*rows))}
    kinds = {"expected_overloaded": "Float64"}  # may be missing throughout
    return pd.DataFrame({column: pd.array(values, kinds.get(column)) for column, values in columns.items()})


def write_results(folder: Path, table: pd.DataFrame) -> None:
    csv_file, parquet_file, html_file = (folder / name for name in FILES)
    escaped = table.assign(**{column: table[column].map(escape_cell) for column in _TEXTS})
    write_atomically(csv_file, escaped.to_csv(index=False, lineterminator="\n"))
    write_atomically(parquet_file, table.to_parquet(index=False))
    done = Text(f"{(table['error'] == '').sum()} of {len(table)} runs gave a result. {_INTERVALS}")
    summary = Table("By airspace and settings", *summary_rows(table))
    write_atomically(
        html_file, render_report("Sector-hours against overload", done, *_charts(table), summary)
    )


def summary_rows(table: pd.DataFrame) -> tuple[list[str], list[list[str]]]:
    """A figure that no run has gets no column."""
    groups = list(_groups(table))
    shown = {key: column for key, column in _FIGURES.items() if any(key in g.estimates for g in groups)}
    rows = [
        [g.airspace, g.settings, str(g.runs)]
        + [
            format(g.estimates[key], style) if key in g.estimates else "-"
            for key, (_, style) in shown.items()
        ]
        for g in groups
    ]
    return ["Airspace", "Settings", "Runs", *(title for title, _ in shown.values())], rows


def _groups(table: pd.DataFrame) -> Iterator[_Group]:
    done = table[table["error"] == ""]
    if "expected_overloaded" in done:
        done = done.assign(expected_share=done["expected_overloaded"] / done["sector_windows"])
    for (airspace, settings), runs in done.groupby(["airspace", "settings"], sort=False):
        known = (key for key in _FIGURES if key in runs and runs[key].notna().all())
        yield _Group(airspace, settings, len(runs), {key: Estimate.of(runs, key) for key in known})


def _charts(table: pd.DataFrame) -> list[Chart]:
    """With a centre's file, it is the excess that counts."""
    points: dict[tuple[str, bool], list[Series]] = {}
    for group in _groups(table):
        has_excess = "excess" in group.estimates
        x, y = (
            group.estimates["sector_hours"],
            group.estimates["excess" if has_excess else "overloaded_share"],
        )
        point = Series(group.settings, [x.mean], [y.mean], "points", [x.half_width], [y.half_width])
        points.setdefault((group.airspace, has_excess), []).append(point)
    upright = {True: Axis("Excess"), False: Axis("Sector-windows overloaded", "percent")}
    return [Chart(name, Axis("Sector-hours"), upright[kind], own) for (name, kind), own in points.items()]
