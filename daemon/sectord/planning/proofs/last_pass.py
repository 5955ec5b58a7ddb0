"""After the search, a window may be finished on its whole graph."""

import numpy as np

from sectord.planning.graph_figures import Proof
from sectord.planning.loads.search import LoadSearch
from sectord.planning.proofs.finish import Finish, Finished
from sectord.planning.proofs.strict import finish_strictly


def finish_day(search: LoadSearch) -> dict[int, Proof]:
    """One window after the other, each between its neighbours as they then are."""
    settings, efforts = search.start.verdicts.pricing.space.settings, search.start.efforts
    graph, proofs = settings.graph, dict[int, Proof]()
    # A window's optimum is worth having unasked only where it breaks no run.
    breaks_no_run = settings.planner.fluid or len(efforts) == 1
    unasked = (
        breaks_no_run and graph.method == "auto" and (graph.blocks is not None or graph.kind == "routes")
    )
    for window in np.flatnonzero(efforts).tolist():
        if graph.strict or ((graph.exact or unasked) and not search.runner.should_stop()):
            finish = Finish(search, window, np.random.default_rng([search.seed, window]))
            outcome: Finished = finish_strictly(finish) if graph.strict else finish.run()
            search.day = finish.day_with(outcome.division)
            search.record_day()
            proofs |= {window: outcome.proof} if outcome.proof else {}
    return proofs
