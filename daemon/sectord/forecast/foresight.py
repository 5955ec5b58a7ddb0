"""Convert the table of errors to the leads that the planner knows.

Errors are measured by the time until a flight really enters, but the planner knows only when it is due. A
flight that is due in half an hour may come in an hour, and then has the larger error of that lead. Confusing
the two would expect too little traffic at the leads where the errors stop growing.
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

import numpy as np
from scipy.special import ndtri

from sectord.arrays import Floats
from sectord.forecast.lateness import curves_at, seconds_late
from sectord.settings.errors import ErrorsAtLead
from sectord.windows import MINUTE

_STEPS = 6
"""How many leads are worked out between one row of the table and the next."""
_DRAWS = ndtri((np.arange(400) + 0.5) / 400)


@lru_cache(maxsize=8)
def by_forecast_lead(table: tuple[ErrorsAtLead, ...]) -> tuple[ErrorsAtLead, ...]:
    """The rows' lateness alone, for traffic that is steady over the reach of the errors."""
    leads = [0, *(row.lead_minutes for row in table)]
    reach = np.abs(_minutes_late(np.array(leads), table)).max()
    if not reach:
        return table
    leads.append(leads[-1] + reach)
    return tuple(
        _row(lead, (high - low) / _STEPS, reach, table)
        for low, high in pairwise(leads)
        for lead in np.linspace(low, high, _STEPS + 1)[1:]
    )


def _row(lead: float, step: float, reach: float, table: Sequence[ErrorsAtLead]) -> ErrorsAtLead:
    """Of all flights whose forecast puts them at about this lead."""
    real = np.linspace(max(lead - reach, 0), lead + reach, 801)
    minutes = _minutes_late(real, table)
    apart = np.abs(real - minutes - lead)
    own = minutes[apart <= max(step / 4, real[1] - real[0], apart.min())]
    # Not validated: the limits on a user's table need not hold for what follows from it.
    return ErrorsAtLead.model_construct(
        lead_minutes=lead,
        mean_lateness_minutes=own.mean().round(2),
        time_error_minutes=own.std().round(2),
        usual_lateness_minutes=tuple(np.percentile(own, [5, 95]).round(2)),
    )


def _minutes_late(real_leads: Floats, table: Sequence[ErrorsAtLead]) -> Floats:
    return seconds_late(curves_at(real_leads * MINUTE, table), _DRAWS[:, None]) / MINUTE
