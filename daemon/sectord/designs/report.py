"""The evidence for a design, as one HTML file."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from sectord.designs.words import against_words, days_words, figure_rows, growth_words, overload_words
from sectord.views.maps import Drawing, colours_of, draw_maps, text
from sectord.views.parts import Axis, Caveat, Chart, Figures, Heading, Picture, Pictures, Series, Table, Text
from sectord.views.report import Part, render_report
from sectord.windows import DAY, format_clock

if TYPE_CHECKING:
    from sectord.designs.design import Design

_SMALL, _LARGE = 210, 420
_NAMES, _ROW, _COLUMNS = 100, 18, 900


def render_design(design: "Design") -> str:
    colours = colours_of([*design.airspace.blocks.names, *design.sectors])
    return render_report(
        f"Sector design for {design.airspace.name}",
        *_summary(design),
        *_sizes(design),
        *_sectors(design, colours),
        *_configurations(design, colours),
        Heading("Blocks"),
        Pictures(
            [
                Picture(
                    "All blocks",
                    draw_maps(design.airspace.blocks.named(), design.airspace, colours, _LARGE, 3).svg,
                )
            ]
        ),
    )


def _summary(design: "Design") -> Iterator[Part]:
    if design.stopped:
        yield Caveat("the deadline stopped the search, so this is the best design found by then")
    yield Text(days_words(design.days)) if design.days.are_held_out else Caveat(days_words(design.days)[:-1])
    yield Figures(dict(figure_rows(design.total)))
    yield Text(f"{growth_words(design.growth)} {overload_words(design.first_overload)}")
    yield Text(
        "Loads follow from the workload weights of the settings, which are assumptions until calibrated."
    )
    if design.against:
        (other, overload), ours = design.against, figure_rows(design.total)
        rows: list[Sequence[str]] = [
            (name, own, theirs)
            for (name, own), (_, theirs) in zip(ours, figure_rows(other.total), strict=True)
        ]
        rows.append(
            (
                "Growth at the first overload",
                *(f"{each.growth:g} % in {each.sector}" for each in (design.first_overload, overload)),
            )
        )
        yield Heading("Beside the other design")
        yield Table(
            "On the same days", ("A mean day", "This design", "The other"), rows, against_words(other)
        )


def _sizes(design: "Design") -> Iterator[Part]:
    by_size = {each.total["sectors"]: each.total for each in (*design.other_sizes, design.evidence)}
    sizes = sorted(by_size)
    rows = [figure_rows(by_size[size]) for size in sizes]
    note = (
        f"The others are made from this design, of {design.total['sectors']} sectors, by a short search. "
        "A full one does a little better."
    )
    yield Heading("What more or fewer sectors would buy")
    yield Table(
        "A mean day", [name for name, _ in rows[0]], [[value for _, value in row] for row in rows], note
    )
    for key, label in (("sector_hours", "Sector-hours"), ("expected_overloads", "Expected overloads")):
        series = Series(label, sizes, [by_size[size][key] for size in sizes])
        yield Chart(f"{label} a day", Axis("Sectors in the design"), Axis(label), [series])


def _sectors(design: "Design", colours: Mapping[str, str]) -> Iterator[Part]:
    airspace, hours = design.airspace, design.evidence.hours_open
    rows = [
        (
            name,
            design.capacities[name],
            hours(name),
            ";  ".join(map(" + ".join, design.splits[name])),
            ", ".join(blocks),
        )
        for name, blocks in design.sectors.items()
    ]
    note = "At its capacity, in entries an hour, a sector's own mix of traffic is 90 % of the load limit."
    yield Heading("Sectors")
    yield Table(
        "Which splits into which",
        ("Sector", "Capacity", "Hours open a day", "Splits into", "Blocks"),
        rows,
        note,
    )
    yield Pictures(
        [
            Picture(
                "When each is open, in UTC. The stronger the colour, the more of the days.",
                _timetable(design),
            )
        ]
    )
    yield Pictures(
        [
            Picture(
                f"{name}: {hours(name):g} h a day",
                draw_maps(airspace.sectors_named([name]), airspace, colours, _SMALL, 4).svg,
            )
            for name in design.sectors
        ]
    )


def _configurations(design: "Design", colours: Mapping[str, str]) -> Iterator[Part]:
    airspace, hours = design.airspace, design.evidence.hours_open
    yield Heading("Configurations")
    yield Text(
        "These are the configurations of centre.toml. With catalogue.toml, as for the figures above, "
        "any sectors that fill the airspace may open together."
    )
    yield Pictures(
        [
            Picture(
                f"{name}: {hours(*own):g} h a day",
                draw_maps(airspace.sectors_named(own), airspace, colours, _size_for(own), 4).svg,
            )
            for name, own in design.configurations.items()
        ]
    )


def _size_for(sectors: Sequence[str]) -> int:
    return round(_SMALL * math.sqrt(max(len(sectors) / 6, 1.5)))


def _timetable(design: "Design") -> str:
    """A row for each sector, and a column for each time of day."""
    begins, opened = design.days.judged[0][0].start, defaultdict[float, Counter[str]](Counter)
    days = Counter[float]()
    for each in design.evidence.configurations():
        opened[each.window.start % DAY].update(each.sectors.keys())
        days[each.window.start % DAY] += 1
    times = sorted(days, key=lambda time: (time - begins) % DAY)
    width, parts = _COLUMNS / len(times), list[str]()
    for row, name in enumerate(design.sectors, 1):
        parts.append(text(8, _ROW * row + 13, name[:14]))
        parts += [
            f'<rect x="{_NAMES + width * column:.1f}" y="{_ROW * row}" width="{width - 1:.1f}" '
            f'height="{_ROW - 2}" fill="#1761ad" '
            f'fill-opacity="{0.05 + 0.9 * opened[time][name] / days[time]:.2f}"/>'
            for column, time in enumerate(times)
        ]
    labelled = [*enumerate(times)][:: int(36 / width) + 1]
    parts += [text(_NAMES + width * column, 13, format_clock(time)) for column, time in labelled]
    return Drawing(
        _NAMES + _COLUMNS + 8,
        _ROW * (len(design.sectors) + 1) + 6,
        "When each sector is open",
        "".join(parts),
    ).svg
