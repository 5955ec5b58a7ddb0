"""Opening schemes in the centre's words, alone or side by side, as the parts of a report."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from sectord.airspace.rules import STEP_SECONDS, Rules
from sectord.airspace.schedule import Configuration, Schedule
from sectord.explain.hotspots import gap_sentence
from sectord.flow.episodes import Episode
from sectord.views.episodes import episodes_table
from sectord.views.parts import Axis, Chart, Heading, Series, Table, Text
from sectord.windows import DAY, Window, format_period, format_time
from sectord.workload.figures import Count, ScheduleScore
from sectord.workload.summary import for_reading, summarize

_TIME = Axis("UTC", "time")


class Scheme(NamedTuple):
    name: str
    schedule: Schedule
    score: ScheduleScore
    episodes: Sequence[Episode]

    @property
    def span(self) -> Window:
        return self.schedule.span

    def label(self, period: Window) -> str:
        """With the date, where the scheme has more than a day."""
        date = f"{format_time(period.start)[5:10]} " * (self.span.seconds > DAY)
        return date + format_period(period)


def scheme_parts(schemes: Sequence[Scheme], rules: Rules) -> Iterator[Heading | Text | Table | Chart]:
    first = schemes[0]
    yield Heading("Opening scheme" if len(schemes) == 1 else "Side by side")
    yield figures_table(schemes)
    if (gap := summarize(first.score)["total"].get("excess_gap")) is not None:
        yield Text(gap_sentence(gap))
    staffing = rules.staffing(first.span)
    corners = [(edge, count) for part, count in staffing for edge in (part.start, part.end)]
    roster = (
        [Series("Roster", [x for x, _ in corners], [y for _, y in corners], "dashed")] if staffing else []
    )
    yield Chart("Sectors open", _TIME, Axis("Sectors"), [*map(_sectors_open, schemes), *roster])
    yield Chart("Excess", _TIME, Axis("Entries"), [_excess(scheme, rules) for scheme in schemes])
    if len(schemes) == 1:
        yield Table("Configurations", ["UTC", "Configuration", "Sectors", "Why"], opening_rows(first))
    else:
        yield _side_by_side(schemes)
    for scheme in schemes:
        yield from _details(scheme, rules, f", {scheme.name}" * (len(schemes) > 1))


def figures_of(scheme: Scheme) -> dict[str, float]:
    total = for_reading(summarize(scheme.score)["total"])
    has_limits = any(
        each.occupancy_limit for w in scheme.score.windows for each in w.sectors.values() if each.declared
    )
    return {
        "Excess": total["excess"],
        "Hotspots": sum(count.over > 0 for count in scheme.score.counts),
        "Episodes": len(scheme.episodes),
        **({"Crowded minutes": total["crowded_minutes"]} if has_limits else {}),
        "Sector-hours": total["sector_hours"],
        "Changes": total["changes"],
        "Faults": total["faults"],
    }


def figures_table(schemes: Sequence[Scheme]) -> Table:
    figures = [figures_of(scheme) for scheme in schemes]
    columns = list(dict.fromkeys(key for own in figures for key in own))
    rows = [
        [s.name, *(f"{own.get(key, 0):g}" for key in columns)]
        for s, own in zip(schemes, figures, strict=True)
    ]
    return Table("Figures", ["Scheme", *columns], rows)


def opening_rows(scheme: Scheme) -> list[list[str]]:
    """The period, the name, the sectors and the reason of each run."""
    return [
        [scheme.label(run.window), run.name, " ".join(run.sectors), run.reason]
        for run in scheme.schedule.runs()
    ]


def count_rows(scheme: Scheme) -> list[list[str]]:
    """For each period: the configurations, and each sector's entries against what it is allowed."""
    runs = scheme.schedule.runs()
    return [
        [
            scheme.label(period),
            "/".join(run.name for run in runs.within(period) if run.name),
            ", ".join(map(_count_words, own)),
        ]
        for period, own in groupby(scheme.score.counts, lambda count: count.period)
    ]


def _count_words(count: Count) -> str:
    return f"{count.sector} {count.entries}/{count.allowed}{' ▲' * (count.over > 0)}"


def _details(scheme: Scheme, rules: Rules, suffix: str) -> Iterator[Table]:
    score = scheme.score
    tables = [
        Table(f"Faults{suffix}", ["Fault"], [[fault] for window in score.windows for fault in window.faults]),
        Table(
            f"Short of staff{suffix}",
            ["UTC", "Positions", "Excess", "One more position would remove"],
            [[scheme.label(s.period), s.positions, s.excess, s.removable] for s in score.shortages],
            "It can be more than the stretch has: what opens sooner can also close sooner.",
        ),
        episodes_table(scheme.episodes, suffix),
        Table(
            f"Entries per {rules.count_minutes} minutes{suffix}",
            ["UTC", "Configuration", "Entries against capacity"],
            count_rows(scheme),
            "A sector counts only the time for which it is open.",
        ),
    ]
    return (table for table in tables if table.rows)


def _sectors_open(scheme: Scheme) -> Series:
    runs = scheme.schedule.runs()
    edges = [*(run.window.start for run in runs), scheme.span.end]
    return Series(scheme.name, edges, [len(run.sectors) for run in runs], "steps")


def _excess(scheme: Scheme, rules: Rules) -> Series:
    over = dict.fromkeys((period.start for period in rules.periods(scheme.span)), 0)
    for count in scheme.score.counts:
        over[count.period.start] += count.over
    return Series(
        scheme.name, [*over, max(over) + STEP_SECONDS], [*map(rules.excess, over.values())], "steps"
    )


def _side_by_side(schemes: Sequence[Scheme]) -> Table:
    def words(run: Configuration | None) -> str | None:
        return None if run is None else f"{run.name}: " * bool(run.name) + " ".join(run.sectors)

    runs = [scheme.schedule.runs() for scheme in schemes]
    edges = sorted({edge for own in runs for run in own for edge in (run.window.start, run.window.end)})
    rows = [[schemes[0].label(Window(a, b)), *(words(own.at(a)) for own in runs)] for a, b in pairwise(edges)]
    return Table("Configurations", ["UTC", *(scheme.name for scheme in schemes)], rows)
