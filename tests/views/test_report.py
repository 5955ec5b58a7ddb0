"""The drawing code, as a report shows it in Chromium."""

import math
import re
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from playwright.sync_api import expect

from sectord.airspace.repertoire import Repertoire
from sectord.airspace.schedule import Configuration, Schedule
from sectord.flow.flows import Flows
from sectord.scoring import score_schedule
from sectord.settings import Settings
from sectord.views.parts import Axis, Briefings, Chart, Figures, Heading, Series, Table, Text
from sectord.views.report import render_report
from sectord.views.scene import build_scene
from sectord.windows import Window
from sectord.workload.passages import find_demand
from tests.browser import MARKUP, band, names_on_map, window
from tests.builders import airspace_of, box, configuration_of, eastbound, hour, northbound, traffic_of

pytestmark = pytest.mark.slow


def scene_of(configurations, flights, settings=None, repertoire=None, gap=None):
    airspace = replace(airspace_of(), repertoire=repertoire)
    schedule, settings = Schedule(tuple(configurations)), settings or Settings()
    traffic = traffic_of(*flights)
    demand = find_demand(traffic, airspace, settings.workload)
    scores = [replace(each, gap=gap) for each in score_schedule(demand, airspace, schedule, settings).windows]
    return build_scene(Flows(traffic, airspace, settings, schedule, scores, {}), schedule)


def two_hours(settings=None, repertoire=None):
    """One sector, and then two below FL300 and one above. A and B meet on the wall between the two."""
    stacked = configuration_of(
        hour(1), S1=box(east=2, upper=300), S2=box(west=2, upper=300), S3=box(lower=300)
    )
    flights = [
        eastbound("A", 3600, level=250),
        northbound("B", 4050, 2.02, 250),
        eastbound("C", 3600, level=350),
    ]
    return scene_of(
        [configuration_of(S1=box()), replace(stacked, reason="split S1")], flights, settings, repertoire
    )


@pytest.fixture
def show(page, tmp_path):
    def show(*parts, title="Report"):
        path = tmp_path / "report.html"
        path.write_text(render_report(title, *parts), encoding="utf-8")
        page.goto(path.as_uri())

    return show


def test_the_mouse_chooses_a_window_and_a_level(page, show):
    show(two_hours())
    expect(names_on_map(page)).to_have_text(["S3"])
    expect(page.locator(".map .track")).to_have_text(["C"])
    expect(page.locator(".reason")).to_have_text("Split S1")
    band(page, 200).click()
    expect(names_on_map(page)).to_have_text(["S1", "S2"])
    expect(page.locator(".map .track")).to_have_text(["A", "B"])
    expect(page.locator(".map .conflict")).to_have_text("Conflict: A and B, 13:15, FL250")
    window(page, "12:00").click()
    expect(names_on_map(page)).to_have_text(["S1"])


def test_the_keyboard_chooses_a_window_and_a_level(page, show):
    show(two_hours())
    expect(names_on_map(page)).to_have_text(["S3"])
    page.get_by_role("listbox", name="Levels").press("ArrowDown")
    expect(names_on_map(page)).to_have_text(["S1", "S2"])
    page.get_by_role("listbox", name="Windows").press("ArrowLeft")
    expect(window(page, "12:00")).to_have_attribute("aria-selected", "true")
    page.keyboard.press("End")
    expect(names_on_map(page)).to_have_text(["S1", "S2"])


def test_the_map_is_in_true_proportions_and_the_side_view_stacks_the_sectors(page, show):
    show(two_hours())
    size = page.locator(".map .volume").bounding_box()
    assert size["width"] / size["height"] == pytest.approx(2, rel=0.03)
    west, east, top = (
        page.locator(".side .volume", has_text=name).bounding_box() for name in ("S1", "S2", "S3")
    )
    assert west["x"] < east["x"]
    assert top["y"] < west["y"] == east["y"]


def test_a_sector_keeps_its_colour(page, show):
    def colours():
        return page.locator(".map .volume").evaluate_all("all => all.map(one => getComputedStyle(one).fill)")

    show(two_hours())
    band(page, 200).click()
    first, second = colours()
    window(page, "12:00").click()
    assert colours() == [first] != [second]


def test_loads_are_shown_by_part_and_marked_above_the_limit(page, show):
    show(two_hours(Settings.model_validate({"limits": {"load": 0.05}})))
    # S2 has 30 aircraft-minutes, two entries and two exits, and the conflict: 90 s + 60 s + 60 s.
    row = page.locator(".loads tr", has_text="S2")
    expect(row.get_by_role("img")).to_have_accessible_name(
        re.compile(r"ing [23]\s%, coordination 2\s%, conflict 2\s%")
    )
    expect(page.locator(".loads .alarm")).to_have_text(["▲ 6 %"])
    # Undivided, it is 75 aircraft-minutes, three flights and the conflict: 375 s, where a sector takes 180 s.
    expect(window(page, "13:00")).to_have_accessible_name(re.compile("3 sectors, demand 2.1, over a limit"))


def test_a_violation_leads_to_its_level_and_its_flights(page, show):
    show(two_hours())
    page.locator(".violations tr", has_text="Near boundary").click()
    expect(names_on_map(page)).to_have_text(["S1", "S2"])
    expect(page.locator(".map .track.chosen")).to_have_text(["A", "B"])


def test_the_map_zooms_to_a_sector(page, show):
    show(two_hours())
    page.get_by_role("button", name="S2").click()
    expect(names_on_map(page)).to_have_text(["S1", "S2"])
    whole = page.locator(".map .volume.chosen").bounding_box()
    page.get_by_role("button", name="Zoom to S2").click()
    assert page.locator(".map .volume.chosen").bounding_box()["width"] > 1.3 * whole["width"]


def test_changes_are_shown_on_request(page, show):
    show(two_hours())
    expect(names_on_map(page)).to_have_text(["S3"])
    expect(page.locator(".map .change")).to_have_count(0)
    page.get_by_label("Changes").check()
    expect(page.locator(".map .change")).to_have_text([re.compile("From S1 to S3, FL300")])


def test_markup_stays_text(page, show):
    configuration = replace(configuration_of(**{MARKUP: box()}), reason=MARKUP, misses=(MARKUP,))
    chart = Chart(MARKUP, Axis(MARKUP), Axis(MARKUP), [Series(MARKUP, [0], [0])], MARKUP)
    parts = (
        Heading(MARKUP),
        Text("$style <!--"),
        Figures({MARKUP: MARKUP}),
        Table(MARKUP, [MARKUP], [[MARKUP]]),
    )
    show(scene_of([configuration], [eastbound(MARKUP)]), chart, *parts, title=MARKUP)
    for place in ("h1", ".loads tbody th", ".map .track", ".reason", ".summary .notice", ".table-card td"):
        expect(page.locator(place)).to_have_text(MARKUP)
    expect(page.locator("#report > p")).to_have_text("$style <!--")
    expect(page.locator("img")).to_have_count(0)


def test_charts_leave_gaps_and_tables_take_numpy(page, show):
    series = [
        Series("gap", np.arange(5.0), [1, 2, math.nan, 2, 1]),
        Series("dots", [1, 2], np.array([0.5, np.inf]), "points", y_error=[0.1, 0.1]),
    ]
    empty = Chart("Empty", Axis("x", "time"), Axis("y"), [Series("none", [], [], "steps")])
    table = Table("Table", ["a", "b", "c"], [[np.int64(1200), np.float32(0.5), None]])
    show(Chart("Chart", Axis("x"), Axis("y", "percent"), series), empty, table)
    expect(page.locator(".chart .line path")).to_have_attribute("d", re.compile("^M[^M]+M[^M]+$"))
    expect(page.locator(".chart .points title")).to_have_text(["dots: 1, 50 %"])
    expect(page.locator("td")).to_have_text(["1,200", "0.5", "\N{EN DASH}"])


def test_a_report_has_its_briefings_and_follows_the_systems_theme(page, show):
    show(two_hours(), Briefings())
    expect(page.locator(".briefing-card h3")).to_have_text(["S1 changes", "S2 opens", "S3 opens"])
    page.get_by_role("tab", name="Within the hour").click()
    expect(page.locator(".profiles .aircraft p").nth(1)).to_have_text("Peak 2 at 13:15, limit 18")
    for scheme, ink in (("light", "rgb(17, 22, 29)"), ("dark", "rgb(219, 226, 236)")):
        page.emulate_media(color_scheme=scheme)
        expect(page.locator("body")).to_have_css("color", ink)


def test_a_new_shape_is_told_from_a_known_one_and_is_no_alarm(page, show):
    show(two_hours(repertoire=Repertoire(({"ALL": (box(),)}, {"TOP": (box(lower=300),)}))))
    expect(page.locator(".loads tr:has(.new-shape) th")).to_have_text(["S1", "S2"])
    expect(page.locator(".summary")).to_contain_text("2 new shapes Not in the repertoire: S1, S2.")
    expect(window(page, "13:00")).to_have_accessible_name(re.compile("2 new shapes$"))
    expect(page.locator(".change-mark.to-new")).to_have_count(1)
    expect(page.locator(".chosen-window :is(.alarm, .warning)")).to_have_count(0)
    page.get_by_role("tab", name="Briefing").click()
    expect(page.locator(".sector-change h3")).to_have_text(
        ["S1 changes new shape", "S2 opens new shape", "S3 opens"]
    )
    expect(page.locator(".sector-change").last).to_contain_text("Known: in the repertoire")
    page.get_by_role("tab", name="Day").click()
    expect(page.locator(".run.of-new-shape")).to_have_text(["S1", "S2"])


def test_without_a_repertoire_no_shape_is_marked(page, show):
    show(two_hours(), Briefings())
    expect(page.locator(".sector-change").last).to_contain_text("No record of it")
    expect(page.locator(".new-shape, .change-mark.to-new")).to_have_count(0)


def test_an_unproved_window_says_how_far_it_may_be_from_the_best(page, show):
    show(scene_of([configuration_of(S1=box())], [eastbound("A")], gap=12.5))
    expect(page.locator(".notes")).to_contain_text(re.compile(r"Not proved: .* at most 12\.5\."))


def test_equal_steps_both_show_and_no_interval_reaches_below_zero(page, show):
    steps = [Series(name, [0, 1], [3], "steps") for name in "AB"]
    show(Chart("Chart", Axis("x"), Axis("y"), [*steps, Series("C", [1], [1], "points", [5], [5])]))
    one, other = (page.locator(".chart .steps path").nth(i).bounding_box() for i in range(2))
    assert abs(one["y"] - other["y"]) >= 2
    expect(page.locator(".chart .tick", has_text="-")).to_have_count(0)


def test_the_same_parts_give_the_same_report():
    assert render_report("Day", two_hours()) == render_report("Day", two_hours())


_LEAST_CONTRAST = """() => {
    const context = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });
    const luminance = (colour) => {
        context.fillStyle = colour;
        context.fillRect(0, 0, 1, 1);
        const linear = [...context.getImageData(0, 0, 1, 1).data]
            .map((value) => ((value / 255 + 0.055) / 1.055) ** 2.4);
        return 0.05 + 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2];
    };
    const ink = luminance(getComputedStyle(document.body).color);
    const grounds = [...document.querySelectorAll(".map .volume, .run")].map((each) =>
        luminance(getComputedStyle(each)[each.matches(".run") ? "backgroundColor" : "fill"]));
    return Math.min(...grounds.map((ground) => Math.max(ink / ground, ground / ink)));
}"""


def test_neighbours_never_share_a_colour_and_every_label_can_be_read(page, show):
    """The names all ask for one colour, and there are more of them than colours."""
    strips = {f"S{1 + 12 * n}": box(west=4 * n / 30, east=4 * (n + 1) / 30) for n in range(30)}
    show(scene_of([configuration_of(**strips)], [eastbound("A")]))
    expect(page.locator(".map .volume")).to_have_count(30)
    fills = page.locator(".map .volume").evaluate_all("all => all.map(one => getComputedStyle(one).fill)")
    assert all(one != other for one, other in pairwise(fills))
    page.get_by_role("tab", name="Day").click()
    for scheme in ("dark", "light"):
        page.emulate_media(color_scheme=scheme)
        assert page.evaluate(_LEAST_CONTRAST) >= 3


def test_a_long_window_has_its_chart_by_the_minute(page, show):
    show(scene_of([Configuration(Window(hour().start, hour(8).end), {"S1": (box(),)})], [eastbound("A")]))
    page.get_by_role("tab", name="Within the hour").click()
    size = page.locator(".profiles .aircraft rect").first.bounding_box()
    assert min(size["width"], size["height"]) > 0.3
