"""What is said of the planned windows: their names, why they change, what they miss, and their score."""

import math
from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import partial

from sectord.airspace.schedule import Configuration, Schedule, Sectors
from sectord.airspace.shapes import shape_id
from sectord.explain.misses import misses_of
from sectord.explain.names import name_sectors
from sectord.explain.reasons import reason_for
from sectord.explain.steps import listed
from sectord.forecast.expectation import expected_score
from sectord.graph.blocked import block_names
from sectord.planning.graph_figures import GraphFigures, Proof
from sectord.planning.loads.basis import sealed
from sectord.planning.loads.start import WindowInput
from sectord.planning.loads.verdicts import Verdicts
from sectord.planning.shapes import Division
from sectord.windows import Window
from sectord.workload.demand import Demand
from sectord.workload.figures import ScheduleScore, WindowScore
from sectord.workload.score import score_changes

_NEW_SHAPES = "; newly drawn: "


@dataclass(frozen=True, eq=False)
class Planned:
    """One window as the search leaves it."""

    input: WindowInput
    verdicts: Verdicts
    number: int
    division: Division
    proof: Proof | None
    searched: bool
    best_known: Division | None
    """Where the search has left a repertoire: the best that this has to offer, which may be nothing."""

    @property
    def window(self) -> Window:
        return self.input.outlook.window

    @property
    def given(self) -> Sectors | None:
        """Its sectors, if they are those that are locked or were planned before, and so have their names."""
        own = {shape_id(shape.volumes) for shape in self.division}
        plans = (each.sectors for each in (self.input.published, self.input.earlier) if each)
        return self.input.order.locked or next(
            (s for s in plans if own == set(map(shape_id, s.values()))), None
        )

    @property
    def figures(self) -> GraphFigures:
        volumes = [shape.volumes for shape in self.division]
        return GraphFigures(self.proof, self.verdicts.pricing.space.near_vertices(self.number, volumes))

    def score(self, sectors: Sectors) -> WindowScore:
        """Of any sectors. The verdict on its own is not worked out again."""
        space = self.verdicts.pricing.space
        names = {shape_id(volumes): name for name, volumes in sectors.items()}
        own = [names.get(shape_id(shape.volumes)) for shape in self.division]
        if None in own:
            return expected_score(
                self.input.outlook, space.airspace, Configuration(self.window, sectors), space.settings
            )
        score = self.verdicts.score(self.number, self.division)
        renamed = {old: str(new) for old, new in zip(score.sectors, own, strict=True)}
        scores = {renamed[name]: sector for name, sector in score.sectors.items()}
        violations = tuple(replace(each, sector=renamed[each.sector]) for each in score.violations)
        return replace(score, sectors={name: scores[name] for name in sectors}, violations=violations)


def describe(
    planned: Sequence[Planned],
    last: Configuration | None,
    *,
    follows: bool,
    stopped: bool,
    executor: Executor,
) -> tuple[list[Configuration], dict[Window, str]]:
    """The configurations and revisions. Names go on from `last`, which the first window `follows` or not."""
    named: list[Sectors] = [last.sectors if last else {}]
    for each, following in zip(planned, [*planned[1:], None], strict=True):
        published = each.input.published
        givers = [named[-1], published and published.sectors, following and following.given]
        volumes, outlook = [shape.volumes for shape in each.division], each.input.outlook
        sectors = each.given or name_sectors(
            volumes, [g for g in givers if g], outlook.demand.passages, each.window
        )
        named.append(each.input.order.locked or each.verdicts.pricing.space.rename(sectors))
    befores = [named[0] if follows else {}, *named[1:-1]]
    configurations = [
        # The search has not had its say on this input.
        replace(configuration, basis="") if stopped and each.searched else configuration
        for each, configuration in zip(
            planned, executor.map(_configuration, planned, named[1:], befores), strict=True
        )
    ]
    revisions = {
        each.window: _reason(each, old.sectors, new)
        for each, new in zip(planned, named[1:], strict=True)
        if (old := each.input.published)
    }
    return configurations, {window: reason for window, reason in revisions.items() if reason}


def score_plan(
    demand: Demand,
    planned: Sequence[Planned],
    schedule: Schedule,
    last: Configuration | None,
    published: Schedule,
) -> ScheduleScore:
    """On the traffic as given. Of a forecast: the loads to expect, and the chances of overload."""
    scores = [
        each.score(configuration.sectors) for each, configuration in zip(planned, schedule, strict=True)
    ]
    settings = planned[0].verdicts.pricing.space.settings
    return score_changes(demand, schedule, scores, settings, last, published if len(published) else None)


def _configuration(planned: Planned, sectors: Sectors, before: Sectors) -> Configuration:
    given, settings = planned.input, planned.verdicts.pricing.space.settings
    limits, published = given.limits(settings), given.published
    kept = published if published and published.sectors == sectors else None
    reason = _reason(planned, before, sectors) if before else kept.reason if kept else ""
    reason = _with_new_shapes(reason, planned, sectors, before, kept)
    if kept and given.unchanged:
        return replace(kept, reason=reason)
    if kept:
        limits = limits.model_copy(update={"imbalance": max(limits.imbalance, limits.published_imbalance)})
    if not _is_held_to_balance(planned):
        limits = limits.model_copy(update={"imbalance": math.inf})
    cause = given.order.cause_of_misses(len(sectors)) or _cause_without_order(planned, len(sectors))
    misses = misses_of(planned.score(sectors), limits, cause)
    optimal = planned.proof is not None and planned.proof.optimal
    return Configuration(planned.window, sectors, reason, misses, optimal, sealed(given.basis, sectors))


def _is_held_to_balance(planned: Planned) -> bool:
    """Sectors of a repertoire are not, as a rule."""
    verdicts, division = planned.verdicts, planned.division
    return (
        not any(map(verdicts.pricing.has_leeway, division))
        or verdicts.cost(planned.number, division).imbalance > 0
    )


def _with_new_shapes(
    reason: str, planned: Planned, sectors: Sectors, before: Sectors, kept: Configuration | None
) -> str:
    """And why the window leaves the repertoire. That is said once, by the search that does so."""
    reason, (_, _, said) = (
        reason.partition(_NEW_SHAPES)[0],
        (kept.reason if kept else "").partition(_NEW_SHAPES),
    )
    if planned.best_known is not None:
        repertoire = planned.verdicts.pricing.repertoire
        new = {shape_id(s.volumes) for s in planned.division if s not in repertoire} - {
            *map(shape_id, before.values())
        }
        names = [name for name, volumes in sectors.items() if shape_id(volumes) in new]
        said = f"{listed(names)}, since {_lack_of_known(planned, planned.best_known)}" if names else ""
    return (
        f"{reason or 'open ' + listed([*sectors])}{_NEW_SHAPES}{said}"
        if said and (reason or not before)
        else reason
    )


def _lack_of_known(planned: Planned, known: Division) -> str:
    if not known:
        return "the known ones do not make a configuration that may open"
    cost = planned.verdicts.pricing.cost(planned.number, known)
    if cost.overload:
        return "the known ones would be overloaded"
    if cost.imbalance:
        return "the known ones would be out of balance"
    if len(known) > len(planned.division):
        return f"it would take {len(known)} of the known ones"
    return "the known ones would cost far more over the hours around it"


def _cause_without_order(planned: Planned, count: int) -> str:
    if count == planned.verdicts.pricing.space.settings.limits.max_sectors:
        return f"limits.max_sectors is {count}"
    if all(len(shape.blocks or ()) == 1 for shape in planned.division):
        return "each block is a sector already"
    return "no better configuration was found"


def _reason(planned: Planned, old: Sectors, new: Sectors) -> str:
    space = planned.verdicts.pricing.space
    # The counts of the settings alone: the order speaks for itself.
    counts = space.settings.limits.model_dump(include={"min_sectors", "max_sectors"})
    limits = planned.input.limits(space.settings).model_copy(update=counts)
    return reason_for(
        old, new, planned.score, limits, planned.input.order, partial(block_names, space.airspace)
    )
