"""Plan each day with each method, and print figures, time and peak memory side by side, as Markdown.

    python -m benchmarks.planner ../shared --days swiss --methods sectord METIS

The peers need the extra `benchmarks`. KaHIP takes long on France.
"""

from importlib.util import find_spec

from benchmarks.planner.bench import SECTORD, WORKER, open_bench, print_table
from benchmarks.planner.days import chosen_days, parser_for

_LIBRARIES = {"METIS": "pymetis", "KaHIP": "kahip"}
METHODS = {
    "sectord": (*SECTORD, "plan"),
    "fluid": (*SECTORD, "plan", "--fluid"),
    **{peer: (*WORKER, "--peer", peer) for peer in ("METIS", "KaHIP", "Voronoi")},
    "cold": (*SECTORD, "plan", "--cold"),
}


def main() -> None:
    parser = parser_for(__doc__)
    parser.add_argument("--methods", nargs="+", choices=METHODS, default=[*METHODS])
    arguments = parser.parse_args()
    for method, library in _LIBRARIES.items():
        if method in arguments.methods and not find_spec(library):
            parser.error(f'{method} needs {library}: pip install -e ".[benchmarks]"')
    days = chosen_days(arguments)
    with open_bench(arguments) as bench:
        bench.warm_up(days[0])
        for day in days:
            rows = ((method, bench.run(day, method, METHODS[method])) for method in arguments.methods)
            print_table(day.name.title(), rows)


if __name__ == "__main__":
    main()
