"""Configurations, and the schedule that is made of them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from sectord.airspace.volumes import Volume
from sectord.windows import Window

Sectors = Mapping[str, tuple[Volume, ...]]
"""The volumes of each sector, by its name."""


@dataclass(frozen=True)
class Configuration:
    """The sectors of one window, with what the planner has to say about them."""

    window: Window
    sectors: Sectors
    reason: str = ""
    """Why it differs from the configuration before, such as "split S2 at FL355: load would be 82 %"."""
    misses: tuple[str, ...] = ()
    """Each rank of the model that it does not meet, and why."""
    optimal: bool = False
    """Whether CP proved that no partition of the block graph is better."""
    basis: str = ""
    """A digest of the traffic, settings and order that it was last checked against."""
    name: str = ""
    """What the centre's file calls it."""
    blocks: Mapping[str, tuple[str, ...]] = field(default_factory=dict, compare=False)
    """By sector, where it is made of the centre's blocks."""
    new: frozenset[str] | None = field(default=None, compare=False)
    """The sectors whose shapes are outside the repertoire, if there is one."""


@dataclass(frozen=True)
class Schedule:
    """Configurations in order of time."""

    configurations: tuple[Configuration, ...] = ()

    @property
    def span(self) -> Window:
        """From the first start to the last end. It needs a window."""
        return Window(min(c.window.start for c in self), max(c.window.end for c in self))

    def of(self, window: Window) -> Configuration | None:
        """The configuration for exactly this window."""
        return next((c for c in self.configurations if c.window == window), None)

    def at(self, moment: float) -> Configuration | None:
        """The configuration in force at a moment."""
        return next((c for c in self.configurations if moment in c.window), None)

    def last_before(self, moment: float) -> Configuration | None:
        """The last configuration that begins before a moment."""
        return next((c for c in reversed(self.configurations) if c.window.start < moment), None)

    def runs(self) -> "Schedule":
        """With consecutive windows that have the same sectors as one."""
        runs: list[Configuration] = []
        for each in self.configurations:
            if runs and runs[-1].window.end == each.window.start and runs[-1].sectors == each.sectors:
                runs[-1] = replace(runs[-1], window=Window(runs[-1].window.start, each.window.end))
            else:
                runs.append(each)
        return Schedule(tuple(runs))

    def within(self, period: Window) -> "Schedule":
        """The part of each window that lies in a period."""
        return Schedule(
            tuple(replace(c, window=c.window.within(period)) for c in self if c.window.overlaps(period))
        )

    def __len__(self) -> int:
        return len(self.configurations)

    def __iter__(self) -> Iterator[Configuration]:
        return iter(self.configurations)
