"""The traffic sample: each outcome's passages as points at even steps of time, so that a sector is a bit set.

Points are stored 64 to a word. A window has first the forecast's passages, each followed by a separator point
that is in no sector, then the passages of the other outcomes, and then its marks. A mark is a place that
walls should keep clear of, such as a conflict, and has a ring of points around it.
"""

import math
from collections.abc import Callable, Sequence
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sectord.airspace.orders import Lowering
from sectord.airspace.plane import Plane, spread_through
from sectord.airspace.shapes import CRUISE_STEP
from sectord.airspace.volumes import NM_PER_DEGREE, Airspace
from sectord.arrays import Bools, Floats, Ints, Records, offsets_of, record_type
from sectord.bits import WORD, Bits, Points, pack
from sectord.forecast.outlook import Outlook
from sectord.settings import Settings
from sectord.windows import MINUTE, Window
from sectord.workload.demand import Passages
from sectord.workload.positions import positions_at
from sectord.workload.prisms import OUTSIDE, locate, prisms_of
from sectord.workload.strain import surcharges_at

RING = 8
"""A word of marks is followed by so many words of the points around them."""
PROBE_WORDS = 32
X, Y, LEVEL = AXES = range(3)
PER_LEVEL = 32
"""Units of the points' third axis. They are odd numbers, so that halving them loses nothing."""

WORD_FACTS = record_type("real during timed inner judged brief", "work price")
"""Of a word's points: those that are `real`, and `during` the window; of these, those that stand for a step
(`timed`); those at which an entry is a handoff (`inner`), or may be a violation (`judged`); those inside a
passage that is too `brief` to be divided at all.
Of a word of marks: the seconds of `work` that each brings, and the `price` of a wall near it."""
SECTION = record_type("first forecast_end marks end steps short outcomes layers", "seconds")
"""A window's words; its number of `steps`, and their `seconds`; the most points of a `short` visit; and in
how many `layers` its capacity is lowered."""
LAYER = record_type("points", "surcharge")
"""Some of a word's points, and how many times more their work counts against the limit. Layers add up."""

_MOST_LAYERS = 3
"""If a window has more different shares of capacity, the mildest count as the next lower share."""
_STEP_SECONDS, _CERTAIN_STEP_SECONDS = 30.0, 4.0
_MOST_STEPS = 30_000
_LOOK_BACK = 20 * MINUTE
"""A visit that ended longer before the window than this is forgotten."""
_EVEN_PROBES = 128
_RING_NM = 20.0


_Lower = Callable[[Records, Floats, Floats], None]


class Marks(NamedTuple):
    places: Floats
    """Rows of longitude, latitude and level."""
    work: float
    price: float
    time: Floats | None = None
    """Of those that bring work."""


class Sample(NamedTuple):
    """There is a section for each window, and a last one for the probes."""

    points: Points
    facts: Records
    steps: NDArray[np.int16]
    """The step of the window at which each point is reached."""
    lowered: Records
    """By word and layer."""
    sections: Records
    per_nm: float
    """Units of the points' first two axes."""


def sample_window(
    outlook: Outlook, airspace: Airspace, settings: Settings, junctions: Sequence[Marks]
) -> Sample:
    window, count, shortest = outlook.window, len(outlook.outcomes), settings.limits.min_visit_seconds
    wanted = max(_STEP_SECONDS if outlook.spread else _CERTAIN_STEP_SECONDS, shortest / (WORD - 4))
    steps = int(np.clip(window.seconds // wanted, 1, _MOST_STEPS))
    seconds = window.seconds / steps
    short = min(math.ceil(shortest / seconds - 1e-6), WORD - 1)
    passages = [each.demand.passages for each in outlook.outcomes]
    shares = sorted({each.share for each in outlook.lowerings if each.share < 1})[:_MOST_LAYERS]
    lower = partial(_lower, outlook.lowerings, [1 / share - 1 for share in reversed(shares)], airspace)
    parts = [
        _tracks(Passages.of(some), window, steps, short, airspace, lower)
        for some in (passages[:1], passages[1:])
        if some
    ]
    forecast_end, tracks_end = len(parts[0].facts), sum(len(part.facts) for part in parts)
    for marks in (*_conflict_marks(outlook, settings), *junctions):
        parts.append(_marks(marks, airspace, settings.limits.min_distance_nm, lower))
    whole = join(parts)
    section = (0, forecast_end, tracks_end, len(whole.facts), steps, short, count, len(shares), seconds)
    return whole._replace(sections=np.array([section], SECTION))


def sample_probes(outlooks: Sequence[Outlook], airspace: Airspace) -> Sample:
    """The probes: points that are spread as the day's traffic is. They measure how shapes overlap."""
    passages = [outlook.demand.passages for outlook in outlooks]
    wanted = PROBE_WORDS * WORD
    seconds = sum(float((each.leaves - each.enters).sum()) for each in passages)
    places = []
    for each in filter(len, passages):
        ends = np.cumsum(each.leaves - each.enters)
        along = np.arange(0.5, ends[-1], seconds / (wanted - _EVEN_PROBES))
        passage = np.searchsorted(ends, along)
        places.append(np.column_stack(positions_at(each, passage, (each.leaves - ends)[passage] + along)))
    even = np.random.default_rng(0).permutation(spread_through(airspace, wanted))
    probes = _words(np.resize(np.vstack([*places, even]), (wanted, 3)), airspace)
    probes.facts["real"] = -1
    return probes._replace(sections=np.array([(0, 0, 0, PROBE_WORDS, 0, 0, 1, 0, 0.0)], SECTION))


def join(parts: Sequence[Sample]) -> Sample:
    sections = [part.sections.copy() for part in parts]
    for moved, first in zip(
        sections, offsets_of(np.array([len(part.facts) for part in parts])), strict=False
    ):
        for edge in ("first", "forecast_end", "marks", "end"):
            moved[edge] += first
    points, facts, steps, lowered = (np.concatenate([part[column] for part in parts]) for column in range(4))
    return Sample(points, facts, steps, lowered, np.concatenate(sections), parts[0].per_nm)


def words_needed(sample: Sample, region: Bits) -> Bools:
    """The words of a window's sample that are needed to score any sector within a region."""
    marks, kept = sample.sections["marks"][0], region != 0
    kept[1:marks] |= region[: max(marks - 1, 0)] < 0  # a visit ends at the point after its last
    kept[marks:] = np.repeat(kept[marks :: RING + 1], RING + 1)
    return np.asarray(kept)


def narrowed(sample: Sample, kept: Bools) -> Sample:
    """Some words of one window's sample."""
    section = sample.sections[0].copy()
    marks = section["marks"]
    facts = sample.facts[kept]
    before_gap = ~np.append(kept[1:], True)[kept] & (np.flatnonzero(kept) < marks)
    # No passage may run on into the next one that is kept.
    facts["real"][before_gap] &= np.iinfo(np.int64).max
    for edge in ("forecast_end", "marks", "end"):
        section[edge] = np.count_nonzero(kept[: section[edge]])
    return Sample(
        sample.points[kept],
        facts,
        sample.steps[kept],
        sample.lowered[kept],
        np.array([section], SECTION),
        sample.per_nm,
    )


def places_of(sample: Sample, airspace: Airspace) -> tuple[Floats, Floats, Floats]:
    """The longitude, latitude and level of every point."""
    points = sample.points.transpose(0, 2, 1).reshape(-1, 3).astype(float)
    longitude, latitude = Plane.of(airspace).unproject(points[:, :2] / sample.per_nm).T.copy()
    return longitude, latitude, points[:, LEVEL] / PER_LEVEL


def _lower(
    lowerings: Sequence[Lowering], surcharges: Sequence[float], airspace: Airspace, lowered: Records,
    time: Floats, places: Floats,
) -> None:  # fmt: skip
    """Fill in the layers of some points. `surcharges` rise, and each layer adds the step to its own."""
    if surcharges:
        own = surcharges_at(lowerings, airspace, time, [*places.T.copy()])
        for layer, (below, surcharge) in enumerate(pairwise([0.0, *surcharges])):
            lowered["points"][:, layer], lowered["surcharge"][:, layer] = (
                _packed(own > below),
                surcharge - below,
            )


def _tracks(
    passages: Passages, window: Window, steps: int, short: int, airspace: Airspace, lower: _Lower
) -> Sample:
    """Step `n` is the last second before `n` steps have passed, so 1 to `steps` are during the window."""
    seconds, origin = window.seconds / steps, window.start - 0.5
    enters, leaves = (
        np.ceil((np.ceil(t) - origin) / seconds).astype(int) for t in (passages.enters, passages.leaves)
    )
    leaves = np.maximum(leaves, enters + 1)
    first, end = np.maximum(enters, -int(_LOOK_BACK / seconds)), np.minimum(leaves, steps + short + 2)
    # With a flight's outcomes side by side, a sector has long runs of empty words, which are quick to skip.
    order = np.argsort(passages.flight, kind="stable")
    lengths = (end - first + 1)[order]
    passage = np.repeat(order, lengths)
    step = np.arange(len(passage)) - np.repeat(offsets_of(lengths)[:-1], lengths) + first[passage]
    time = origin + step * seconds
    # The first and last point stand for the very ends, where a wall most often clips a passage.
    time = np.where(step == leaves[passage] - 1, np.ceil(passages.leaves)[passage] - 1, time)
    time = np.where(step == enters[passage], np.ceil(passages.enters)[passage], time)
    real = step < end[passage]
    after, extra_time = _between_steps(passages, passage, time, real, alone=(leaves == enters + 1)[passage])
    passage, step, time, real, timed = (
        np.insert(column, after + 1, extra)
        for column, extra in (
            (passage, passage[after]), (step, step[after]), (time, extra_time), (real, True), (real, False)
        )
    )  # fmt: skip
    places = np.column_stack(positions_at(passages, passage, time))
    sample = _words(places, airspace)
    lower(sample.lowered, time, places)
    during, brief = (step >= 1) & (step <= steps), (leaves - enters <= short)[passage]
    inner = real & during & (np.diff(passage, prepend=-1) == 0)
    judged = real & (step > -short) & (step <= steps) & ~brief
    facts = {"real": real, "during": during, "timed": during & timed, "inner": inner, "judged": judged}
    for name, members in (facts | {"brief": inner & brief}).items():
        sample.facts[name] = _packed(members)
    sample.steps.ravel()[: len(step)] = step.clip(0, steps + 1)
    return sample


def _between_steps(
    passages: Passages, passage: Ints, time: Floats, real: Bools, alone: Bools
) -> tuple[Ints, Floats]:
    """Find flights that cross a level cut and return between two steps: the point before, and the moment.

    It also gives the end of each passage that has only one point, as marked in `alone`.
    """
    slope = np.sign(np.diff(passages.level))
    turns = 1 + np.flatnonzero(slope[1:] != slope[:-1])
    of, moment = np.searchsorted(passages.offsets, turns, "right") - 1, passages.time[turns]
    rows = np.flatnonzero(real)
    last = np.ceil(passages.leaves)[passage] - 1
    until = np.where(alone, last, np.where(np.roll(real, -1), np.roll(time, -1), time))[rows]
    # Complex numbers sort by passage, and then by time.
    keys = passage[rows] + 1j * time[rows]
    order = np.argsort(keys)
    place = order[np.searchsorted(keys[order], of + 1j * moment) - 1] if len(rows) else of[:0]
    stray = (passage[rows[place]] == of) & (time[rows[place]] < moment) & (moment < until[place])
    place, of, moment, turns = place[stray], of[stray], moment[stray], turns[stray]
    around = [positions_at(passages, of, each)[LEVEL] for each in (time[rows[place]], until[place])]
    bands, band = np.rint(np.array(around) / CRUISE_STEP), np.rint(passages.level[turns] / CRUISE_STEP)
    stray = (band < bands.min(axis=0)) | (band > bands.max(axis=0))
    ends = np.flatnonzero(real & alone & (last > time))
    return np.append(rows[place[stray]], ends), np.append(moment[stray], last[ends])


def _conflict_marks(outlook: Outlook, settings: Settings) -> list[Marks]:
    conflicts = [each.demand.conflicts for each in outlook.outcomes]
    places = np.vstack([np.column_stack([c.longitude, c.latitude, c.level]) for c in conflicts])
    time = np.concatenate([each.time for each in conflicts])
    chances = np.concatenate([each.conflict_chances for each in outlook.outcomes]) / len(conflicts)
    return [
        Marks(
            places[chances == chance],
            chance * settings.workload.conflict_seconds,
            chance * settings.weights.violation,
            time[chances == chance],
        )
        for chance in np.unique(chances).tolist()
    ]


def _marks(marks: Marks, airspace: Airspace, distance_nm: float, lower: _Lower) -> Sample:
    turn = np.linspace(0, 2 * np.pi, RING, endpoint=False)
    around = np.vstack([[0, 0, 0], np.column_stack([np.cos(turn), np.sin(turn), 0 * turn])])
    count, order = len(marks.places), np.argsort(marks.places[:, 0], kind="stable")
    centres = np.resize(marks.places[order], (-(-count // WORD) * WORD, 3))
    # The ring is a polygon that just holds the circle.
    reach = np.ones_like(centres) * distance_nm / np.cos(np.pi / RING) / NM_PER_DEGREE
    reach[:, 0] /= np.cos(np.radians(centres[:, 1]))
    places = centres.reshape(-1, 1, WORD, 3) + around[:, None] * reach.reshape(-1, 1, WORD, 3)
    inside = locate(prisms_of([airspace.volumes]), *places.reshape(-1, 3).T.copy()) != OUTSIDE
    inside = inside.reshape(-1, RING + 1, WORD)
    inside[:, 0] = True
    sample = _words(places.reshape(-1, 3), airspace)
    sample.facts["real"] = pack(inside & (np.arange(len(centres)) < count).reshape(-1, 1, WORD)).ravel()
    sample.facts["work"], sample.facts["price"] = marks.work, marks.price
    if marks.time is not None:
        lower(sample.lowered[:: RING + 1], marks.time[order], marks.places[order])
    return sample


def _words(places: Floats, airspace: Airspace) -> Sample:
    words = -(-len(places) // WORD)
    plane, most = Plane.of(airspace), np.iinfo(np.int16).max
    per_nm = most / (1.1 * np.hypot(*plane.project(np.array(airspace.footprint.bounds[2:]))) + _RING_NM)
    points = np.zeros((words * WORD, len(AXES)), np.int16)
    points[: len(places), :LEVEL] = np.rint(plane.project(places[:, :2]) * per_nm).clip(-most, most)
    level = np.clip(places[:, 2] + 1e-6, airspace.lower + 0.1, airspace.upper - 0.1)
    points[: len(places), LEVEL] = np.clip(np.floor(level * PER_LEVEL / 2) * 2 + 1, -most, most)
    by_word = np.ascontiguousarray(points.reshape(words, WORD, 3).transpose(0, 2, 1))
    return Sample(
        by_word,
        np.zeros(words, WORD_FACTS),
        np.zeros((words, WORD), np.int16),
        np.zeros((words, _MOST_LAYERS), LAYER),
        np.zeros(0, SECTION),
        float(per_nm),
    )


def _packed(members: Bools) -> Ints:
    return pack(np.append(members, np.zeros(-len(members) % WORD, bool)))
