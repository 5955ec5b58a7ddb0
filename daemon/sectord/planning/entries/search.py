"""The best opening scheme for a centre's day. Its file gives all the sectors, so nothing is drawn."""

from dataclasses import replace

import numpy as np

from sectord.airspace.schedule import Configuration, Schedule
from sectord.centre.chances import Timing, with_chances
from sectord.centre.counts import Entries
from sectord.centre.declared import DeclaredAirspace
from sectord.errors import NoAnswerError
from sectord.graph.blocked import labelled
from sectord.planning.entries.choosing import choice_of
from sectord.planning.entries.describe import change_words, misses_of, reasons_for
from sectord.planning.entries.shortages import find_shortages
from sectord.planning.inputs import Plan, PlanInput
from sectord.planning.search import Runner, Search
from sectord.planning.statistics import StepKind
from sectord.solver.choice.best import choose
from sectord.solver.choice.clashes import find_clash, nearest_choice
from sectord.solver.choice.problem import Chosen
from sectord.windows import HOUR, Window
from sectord.workload.figures import ScheduleScore
from sectord.workload.passages import find_demand
from sectord.workload.score import score_changes, score_window

_EFFORT_PER_HOUR, _FORECAST_EFFORT = 4.0, 0.05
"""CP-SAT's deterministic seconds, and the share of them for a forecast, of which it can prove nothing."""


def plan_by_entries(given: PlanInput, airspace: DeclaredAirspace, runner: Runner) -> Plan:
    search = EntrySearch(given, airspace, runner)
    search.run()
    return search.plan()


class EntrySearch(Search[None]):
    chosen: Chosen

    def __init__(self, given: PlanInput, airspace: DeclaredAirspace, runner: Runner) -> None:
        super().__init__(runner)
        self._given, self._demand = given, find_demand(given.traffic, airspace, given.settings.workload)
        self._entries = Entries(self._demand, airspace, given.orders)
        self._period, memory = Window(given.windows[0].start, given.windows[-1].end), airspace.rules.memory
        lead_up = given.lead_up(memory).within(Window(self._period.start - memory, self._period.start))
        self._past, self._published = labelled(lead_up, airspace), labelled(given.published, airspace)
        errors, passages = given.uncertainty, self._demand.passages
        self._timing = Timing.of(given.traffic, passages, errors, given.seed) if errors else None
        self._choice = choice_of(given, self._entries, self._past, self._published, self._timing)
        self._effort = _EFFORT_PER_HOUR * given.settings.planner.effort * max(self._period.seconds / HOUR, 1)
        self._effort *= _FORECAST_EFFORT if self._timing else 1
        self._clash = ""

    def choose(self) -> None:
        """Where the rules clash and the plan is to yield, something gives way and is noted as a miss."""
        stop = self.runner.should_stop
        with self.runner.trying(StepKind.CHOICE):
            while (chosen := choose(self._choice, self._effort, stop)) is None:
                has_yielded = bool(self._clash)
                self._clash = f"these cannot all hold: {', '.join(find_clash(self._choice))}"
                if has_yielded or not self._given.yielding:
                    raise NoAnswerError(f"there is no opening scheme from {self._period}: {self._clash}")
                self._choice = nearest_choice(self._choice, self._effort, stop)
        self.chosen = chosen

    def plan(self) -> Plan:
        schedule, is_proved = self._schedule(), self.chosen.proved and not self._clash
        stopped = self.runner.stopped and not is_proved
        score = self._score(schedule, is_proved)
        reasons, described, revisions = reasons_for(self._entries, Schedule((*self._past, *schedule))), [], {}
        for configuration, own in zip(schedule, score.windows, strict=True):
            window, old = configuration.window, self._published.of(configuration.window)
            is_kept = old is not None and old.sectors == configuration.sectors
            optimal = (
                is_proved
                if self._given.order(window).locked is None
                else bool(old and is_kept and old.optimal)
            )
            reason, misses = reasons.get(window.start, ""), misses_of(self._entries, own, self._clash)
            described.append(replace(configuration, reason=reason, misses=misses, optimal=optimal))
            if old is not None and not is_kept:
                revisions[window] = change_words(old, configuration)
        return Plan(Schedule(tuple(described)), score, stopped, revisions, statistics=self.runner.statistics)

    def _schedule(self) -> Schedule:
        airspace, names = self._entries.airspace, np.array(self._entries.rules.sectors, object)
        opened = (
            Configuration(window, self._given.order(window).locked or airspace.sectors_named(names[row]))
            for window, row in zip(self._given.windows, self.chosen.scheme[len(self._past) :], strict=True)
        )
        return labelled(Schedule(tuple(opened)), airspace)

    def _score(self, schedule: Schedule, is_proved: bool) -> ScheduleScore:
        entries, demand, settings, past = self._entries, self._demand, self._given.settings, self._past
        scores = [
            score_window(demand, entries.airspace, configuration, settings) for configuration in schedule
        ]
        last, against = (
            past.last_before(self._period.start),
            self._published if len(self._published) else None,
        )
        score = entries.score(
            schedule, score_changes(demand, schedule, scores, settings, last, against), past
        )
        if self._timing:
            score = with_chances(score, entries, Schedule((*past, *schedule)), self._timing)
        if not is_proved:
            gap = self._gap()
            return replace(score, windows=tuple(replace(each, gap=gap) for each in score.windows))
        shortages = find_shortages(
            entries, self._choice, self.chosen.scheme, score.windows, self._effort, self.runner.stop
        )
        short = (
            replace(each, shortage=next((s for s in shortages if each.window.start in s.period), None))
            for each in score.windows
        )
        return replace(score, windows=tuple(short))

    def _gap(self) -> float:
        """All that the first rank may yet fall by, as excess."""
        choice, chosen = self._choice, self.chosen
        entries = max(choice.prices_of(chosen.scheme)[0] - max(chosen.bound, 0), 0) / choice.ranks[0].excess
        return self._entries.rules.excess(entries / len(choice.countings[0].entries))
