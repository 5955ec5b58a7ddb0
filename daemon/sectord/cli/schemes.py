"""An opening scheme, for people at a terminal. Long lists come first, so that the scheme stays in view."""

from sectord.cli import options
from sectord.cli.tables import price_words, print_list
from sectord.explain.hotspots import gap_sentence, limits_passed, shortage_words
from sectord.result import Result
from sectord.views.schemes import Scheme, count_rows, figures_of, opening_rows


def print_scheme(result: Result) -> None:
    console, score = options.console(), result.score
    scheme = Scheme("", result.schedule, score, result.flows.episodes)
    title = f"Entries per {result.rules.count_minutes} minutes, against capacity"
    print_list(console, title, ("  ".join(filter(None, row)) for row in count_rows(scheme)))
    rows = opening_rows(scheme)
    width = max(len(name) for _, name, *_ in rows)
    lines = (
        f"{period}  {name:<{width}}  {sectors}" + f"  ({why})" * bool(why)
        for period, name, sectors, why in rows
    )
    print_list(console, f"Opening scheme, {result.windows[0]['start']} to {result.windows[-1]['end']}", lines)
    print_list(console, "Short of staff", map(shortage_words, score.shortages))
    told = {words for window in score.windows for *_, words in limits_passed(window)}
    unmet = (miss for each in result.schedule for miss in each.misses if not miss.startswith(tuple(told)))
    print_list(console, "Orders not met", dict.fromkeys(unmet), "bold red")
    print_list(console, "Faults", (fault for window in score.windows for fault in window.faults), "bold red")
    console.print("Total", style="bold")
    for name, figure in figures_of(scheme).items():
        console.print(f"  {name:<18}{figure:g}")
    console.print(f"  {'Price':<18}{price_words(result.total)}")
    if all(configuration.optimal for configuration in result.schedule):
        console.print("\nProved optimal: no scheme that keeps the rules is better.")
    elif "excess_gap" in result.total:
        console.print(f"\n{gap_sentence(result.total['excess_gap'])}")
