"""Episodes and measures, for people at a terminal."""

from sectord.cli import options
from sectord.cli.tables import print_list
from sectord.flow.advice import Advice
from sectord.flow.flows import Flows
from sectord.flow.words import (
    ESTIMATE,
    delay_words,
    episode_words,
    hour_words,
    left_words,
    regulation_words,
    remedy_words,
)
from sectord.windows import DAY, format_time


def print_episodes(flows: Flows) -> None:
    has_days = len({each.window.start // DAY for each in flows.schedule}) > 1
    lines = (f"{format_time(e.period.start)[:10]} " * has_days + episode_words(e) for e in flows.episodes)
    print_list(options.console(), "Episodes, worst first (--json lists their flights)", lines)


def print_remedies(advice: Advice) -> None:
    for episode, remedies in advice.remedies.items():
        lines = []
        for words in map(remedy_words, remedies):
            lines += [f"{words.title}: {words.action}", f"  costs {words.cost}", f"  leaves {words.leaves}"]
            lines += (f"  knock-on in {hour}" for hour in words.knock_on)
        print_list(options.console(), episode_words(episode), lines)


def print_advice(advice: Advice) -> None:
    console, effect = options.console(), advice.effect
    print_list(console, "Regulations", map(regulation_words, advice.measures.regulations))
    print_list(console, "Overloaded hours that are left", map(hour_words, effect.overloaded), "bold red")
    lines = [
        f"Delay             {delay_words(effect)}",
        f"Overloaded hours  from {effect.overloaded_before} to {len(effect.overloaded)}",
        f"Excess            from {effect.excess_before:g} to {effect.excess:g}",
    ]
    if advice.is_proved is not None:
        lines.append(
            "Proved: no picked flights do better." if advice.is_proved else "Not proved to be the best."
        )
    print_list(console, "With the measures", [*lines, ESTIMATE])


def warn_of_overload(advice: Advice) -> None:
    if not (left := advice.effect.overloaded):
        return
    longest = advice.flows.settings.measures.max_delay_minutes
    cause = {
        None: "each regulation looks to its own sector, and --pick to all at once",
        True: f"no delays of up to {longest} minutes (measures.max_delay_minutes) leave fewer entries",
        False: "the search found no better; a higher planner.effort lets it go on",
    }
    options.warn(f"the measures leave {left_words(left)}: {cause[advice.is_proved]}")
