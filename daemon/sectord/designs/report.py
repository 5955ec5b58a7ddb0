"""The evidence for a design, as one HTML file."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from sectord.designs.evidence import Evidence, FirstOverload
from sectord.designs.words import against_words, days_words, figure_rows, growth_words, overload_words
from sectord.views.maps import Drawing, colours_of, draw_maps, text
from sectord.views.parts import Axis, Caveat, Chart, Figures, Heading, Picture, Pictures, Series, Table, Text
from sectord.views.report import Part, render_report
from sectord.windows import DAY, format_clock

if TYPE_CHECKING:
    from sectord.designs.design import Design

_SMALL, _LARGE = 230, 420
_NAMES, _ROW, _COLUMNS, _ROOM_FOR_A_TIME = 100, 18, 900, 36
_CONFIGURATIONS = (
    "These are the configurations of centre.toml. With catalogue.toml, as for the figures above, "
    "any sectors that fill the airspace may open together."
)


def render_design(design: "Design") -> str:
    colours = colours_of([*design.airspace.blocks.names, *design.sectors])
    blocks = draw_maps(design.airspace.blocks.named(), design.airspace, colours, _LARGE, across=3)
    return render_report(
        f"Sector design for {design.airspace.name}",
        *_summary(design),
        *(_comparison(design, *design.against) if design.against else ()),
        *_sizes(design),
        *_sectors(design),
        _maps(design, {name: [name] for name in design.sectors}, colours),
        Heading("Configurations"),
        Text(_CONFIGURATIONS),
        _maps(design, design.configurations, colours),
        Heading("Blocks"),
        Pictures([Picture("All blocks", blocks.svg)]),
    )


def _summary(design: "Design") -> Iterator[Part]:
    if design.stopped:
        yield Caveat("the deadline stopped the search, so this is the best design found by then")
    yield Text(days_words(design.days)) if design.days.are_held_out else Caveat(days_words(design.days)[:-1])
    yield Figures(dict(figure_rows(design.total)))
    yield Text(f"{growth_words(design.growth)} {overload_words(design.first_overload)}")
    yield Text(
        "Loads follow from the workload weights, which are assumptions until a centre calibrates them."
    )


def _comparison(design: "Design", other: Evidence, overload: FirstOverload) -> Iterator[Part]:
    theirs = dict(figure_rows(other.total))
    rows = [[name, own, theirs[name]] for name, own in figure_rows(design.total)]
    firsts = (f"{each.growth:g} %, in {each.sector}" for each in (design.first_overload, overload))
    rows.append(["Growth at the first overload", *firsts])
    yield Heading("Beside the other design")
    yield Table("On the same days", ("A mean day", "This design", "The other"), rows, against_words(other))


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


def _sectors(design: "Design") -> Iterator[Part]:
    splits = {name: "; ".join(map(" + ".join, ways)) for name, ways in design.splits.items()}
    columns = "Sector", "Capacity", "Hours open a day", "Splits into", "Blocks"
    rows = [
        (name, design.capacities[name], design.evidence.hours_open(name), splits[name], ", ".join(blocks))
        for name, blocks in design.sectors.items()
    ]
    note = "At its capacity, in entries an hour, a sector's own mix of traffic is 88 % of the load limit."
    caption = "When each is open. The stronger the colour, the more of the days."
    yield Heading("Sectors")
    yield Table("Which splits into which", columns, rows, note)
    yield Pictures([Picture(caption, _timetable(design).svg)])


def _maps(design: "Design", groups: Mapping[str, Sequence[str]], colours: Mapping[str, str]) -> Pictures:
    """The more sectors a map has, the larger it is."""
    airspace, pictures = design.airspace, []
    for name, sectors in groups.items():
        size = round(_SMALL * max(len(sectors) / 4, 1) ** 0.5)
        drawing = draw_maps(airspace.sectors_named(sectors), airspace, colours, size, across=4)
        pictures.append(Picture(f"{name}: {design.evidence.hours_open(*sectors):g} h a day", drawing.svg))
    return Pictures(pictures)


def _timetable(design: "Design") -> Drawing:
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
    labelled = [*enumerate(times)][:: int(_ROOM_FOR_A_TIME / width) + 1]
    parts += [text(_NAMES + width * column, 13, format_clock(time)) for column, time in labelled]
    height = _ROW * (len(design.sectors) + 1) + 6
    return Drawing(_NAMES + _COLUMNS + 8, height, "When each sector is open", "".join(parts))
