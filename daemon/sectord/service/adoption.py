"""Taking over a database that was last used with another airspace."""

from functools import partial

from sectord.airspace.faults import find_faults
from sectord.service.centre import Centre
from sectord.service.ingest import find_stays
from sectord.service.logs import log
from sectord.store.lease import Lease, hold_lease
from sectord.store.orders import find_instructions, withdraw_instructions
from sectord.store.plans import find_windows
from sectord.store.revisions import Grounds, publish
from sectord.store.traffic import find_foreign, find_newest, relocate


def adopt_airspace(centre: Centre, lease: Lease, now: float) -> None:
    """Withdraw the coming plans and the locks that do not fit this airspace, and hold forecasts against it.

    That goes for frozen windows too: their sectors would leave gaps. Windows that are over stay as they were.
    """
    ours = centre.setup.airspace
    with centre.database.reading() as connection:
        windows = [window for window, airspace in find_windows(connection, now).items() if airspace != ours]
        instructions = find_instructions(connection, now)
        forecasts = find_foreign(connection, ours, now)
    locks = [key for key, i in instructions.items() if i.sectors and find_faults(i.sectors, centre.airspace)]
    if not (windows or locks or forecasts):
        return
    log.warning("airspace_changed", windows_withdrawn=len(windows), locks_withdrawn=locks)
    with centre.database.writing() as connection:
        hold_lease(connection, lease)
        withdraw_instructions(connection, locks, now)
        if windows:
            publish(
                connection, lease, now, Grounds(centre.setup, find_newest(connection).id, ()), (), windows
            )
    for forecast in forecasts:
        with centre.database.writing() as connection:
            relocate(connection, forecast, partial(find_stays, centre))
