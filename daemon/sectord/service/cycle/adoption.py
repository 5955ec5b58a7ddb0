"""Taking over a database that was last used with another airspace."""

from functools import partial

from sectord.service.centre import Centre
from sectord.service.intake.ingest import find_stays
from sectord.service.logs import log
from sectord.store.inputs import change_inputs, count_changes
from sectord.store.lease import Lease, hold_lease
from sectord.store.plans import find_windows
from sectord.store.review import find_foreign, relocate
from sectord.store.revisions import Grounds, publish
from sectord.store.traffic import find_last_forecast


def adopt_airspace(centre: Centre, lease: Lease, now: float) -> None:
    """Withdraw the coming plans that do not fit this airspace, and locate the forecasts' flights in it anew.

    That goes for frozen windows too: their sectors would leave gaps. Windows that are over stay as they were.
    """
    ours = centre.setup.airspace
    with centre.database.reading() as connection:
        windows = [window for window, airspace in find_windows(connection, now).items() if airspace != ours]
        forecasts = find_foreign(connection, ours, now)
    if not (windows or forecasts):
        return
    log.warning("airspace_changed", windows_withdrawn=len(windows))
    with centre.database.writing() as connection:
        hold_lease(connection, lease)
        if windows:
            grounds = Grounds(centre.setup, find_last_forecast(connection), (), count_changes(connection))
            publish(connection, lease, now, grounds, (), windows)
    for forecast in forecasts:
        with centre.database.writing() as connection:
            relocate(connection, forecast, change_inputs(connection), partial(find_stays, centre))
