"""After the search, each window that was worked on is finished on its whole graph."""

from collections.abc import Sequence

import numpy as np

from sectord.planning.candidate import Candidate
from sectord.planning.finish import Finish
from sectord.planning.phases import Phase
from sectord.planning.search import Search
from sectord.planning.slot import Slot
from sectord.planning.strict import finish_strictly


def finish_path(
    search: Search, slots: Sequence[Slot], path: Sequence[Candidate], before: Candidate | None
) -> list[Candidate]:
    """Every other window first and then the rest, so that no window's neighbours change under it."""
    finished = list(path)

    def finish(index: int) -> Candidate:
        slot, chosen, graph = slots[index], finished[index], slots[index].settings.graph
        wanted = graph.exact or graph.blocks is not None or graph.kind == "routes"
        if not slot.effort or not (graph.strict or (wanted and not search.should_stop())):
            return chosen
        earlier, _, later = [before, *finished, None][index : index + 3]
        surroundings = slot.surroundings(
            None if Phase.WARM_START in search.without else earlier,
            None if Phase.LOOK_AHEAD in search.without else later,
        )
        random = np.random.default_rng([search.seed, int(slot.window.start) % 2**32])
        task = Finish(search, slot, surroundings, random)
        return finish_strictly(task, chosen) if graph.strict else task.run(chosen)

    for first in (0, 1):
        finished[first::2] = list(search.executor.map(finish, range(first, len(slots), 2)))
    return finished
