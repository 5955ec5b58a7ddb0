"""A small centre with a file of its own: the default box in three blocks, from west to east."""

from sectord.centre.load import load_airspace
from sectord.settings import Settings
from sectord.traffic.write import entry_list_to_csv
from sectord.windows import MINUTE, Window, format_clock
from tests.builders import NOON
from tests.graph.builders import grid_blocks, write_blocks

CENTRE = """
name = "TESTCTA"

[rules]
count_minutes = 20
min_configuration_minutes = 30
min_sector_minutes = 60

[sectors]
ALL = { blocks = ["A1", "B1", "C1"], capacity = 30 }
WEST = { blocks = ["A1", "B1"], capacity = 30 }
A = { blocks = ["A1"], capacity = 30 }
B = { blocks = ["B1"], capacity = 30 }
C = { blocks = ["C1"], capacity = 30 }

[configurations]
1A = ["ALL"]
2A = ["WEST", "C"]
3A = ["A", "B", "C"]
"""
"""Each sector takes ten entries in a count."""


def minutes(first, last):
    return Window(NOON + first * MINUTE, NOON + last * MINUTE)


def rows_of(first, last, **counts):
    """So many flights in every 20 minutes from `first` to `last`, by the one block that they stay in."""
    return [
        (f"{block}-{start}-{n}", block, enters, enters + 240)
        for block, count in counts.items()
        for start in range(first, last, 20)
        for n in range(count)
        for enters in [NOON + start * MINUTE + 1200 * n // count]
    ]


def rush(first=60, last=80):
    """Three hours that one sector carries, but for a while in which it takes two."""
    return rows_of(0, first, A1=2) + rows_of(first, last, A1=8, C1=8) + rows_of(last, 180, A1=2)


class Files:
    def __init__(self, folder, centre=CENTRE):
        self.folder = folder
        self.blocks = write_blocks(folder / "blocks.geojson", grid_blocks(3, (200, 400)))
        self.centre = folder / "centre.toml"
        self.centre.write_text(centre)
        self.flags = ["--airspace", self.blocks, "--blocks", self.blocks, "--catalogue", self.centre]

    def entries(self, rows):
        (self.folder / "entries.csv").write_text(entry_list_to_csv(rows))
        return self.folder / "entries.csv"

    def settings(self, **tables):
        graph = {"blocks": self.blocks, "catalogue": self.centre}
        return Settings.model_validate({"graph": graph, "planner": {"window_minutes": 10}, **tables})

    def airspace(self):
        return load_airspace(self.blocks, self.settings())

    def scheme(self, *runs):
        """A file in which each configuration opens at some minute after noon. The last lasts until 15:00."""
        ends = [*(first for first, _ in runs[1:]), 180]
        lines = [
            f"01/06/2024;TESTCTA;{format_clock(own.start)};{format_clock(own.end - MINUTE)};{name};E\n"
            for (first, name), last in zip(runs, ends, strict=True)
            for own in [minutes(first, last)]
        ]
        (self.folder / "scheme.cos").write_text("".join(lines))
        return self.folder / "scheme.cos"
