"""What a Python program hands in, as the objects that we work with. Any other type is an `InputError`."""

import json
import os
import re
import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date, datetime
from io import IOBase
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias, Union, runtime_checkable

import numpy as np
import pandas as pd

from sectord.airspace.features import parse_document, read_texts
from sectord.airspace.read import airspace_from_geojson
from sectord.airspace.schedule import Schedule
from sectord.airspace.schedule_file import schedule_from_geojson
from sectord.airspace.volumes import Airspace
from sectord.centre.load import load_airspace, load_repertoire, repertoire_of, with_centre
from sectord.centre.schedules import load_schedule
from sectord.errors import InputError, InputWarning
from sectord.flow.advice import Advice
from sectord.flow.file import measures_from_json
from sectord.flow.flows import NEEDS_CAPACITIES, Flows
from sectord.orders.checks import find_contradictions
from sectord.orders.file import instructions_in
from sectord.orders.instructions import Instruction, orders_over, touches
from sectord.result import Result
from sectord.settings import Settings
from sectord.traffic.flights import Traffic
from sectord.traffic.read import Source, load_traffic
from sectord.windows import Window, parse_time

if TYPE_CHECKING:
    import networkx as nx


@runtime_checkable
class Geographic(Protocol):
    """Such as a GeoDataFrame."""

    @property
    def __geo_interface__(self) -> Mapping[str, Any]: ...


FilePath: TypeAlias = str | os.PathLike[str]
Moment: TypeAlias = str | datetime
"""An ISO 8601 text or a datetime. One without a zone is in UTC."""
TrafficLike: TypeAlias = Traffic | Source
AirspaceLike: TypeAlias = Airspace | FilePath | Mapping[str, Any] | Geographic
ScheduleLike: TypeAlias = Result | FilePath | Mapping[str, Any] | Geographic
GraphsLike: TypeAlias = Union["nx.Graph", Sequence["nx.Graph"]]
OrdersLike: TypeAlias = FilePath | Sequence[Mapping[str, Any]]

_PATH = (str, os.PathLike)
_LATITUDE = re.compile(r"lat(itude)?(?![a-z])", re.IGNORECASE)
_GEOJSON = "a path, a GeoJSON dictionary or a GeoDataFrame"


def check_type(name: str, value: object, kinds: Any, words: str) -> None:
    if not isinstance(value, kinds):
        raise InputError(f"`{name}` must be {words}, and is of the type {type(value).__name__}")


def traffic_of(source: TrafficLike, settings: Settings) -> Traffic:
    _check_settings(settings)
    if isinstance(source, Traffic):
        return source
    if isinstance(source, pd.DataFrame):
        source = _with_positions(source)
    elif isinstance(source, Iterable) and not isinstance(source, str | bytes | bytearray | Mapping | IOBase):
        source = list(source)
        for each in source:
            check_type("traffic", each, _PATH, "a data frame, or one or more paths")
    else:
        check_type("traffic", source, (*_PATH, bytes, bytearray), "a data frame, or one or more paths")
    reading = load_traffic(source, settings.input)
    if reading.warning:
        warnings.warn(reading.warning, stacklevel=3)
    return reading.traffic


def airspace_of(source: AirspaceLike, settings: Settings) -> Airspace:
    _check_settings(settings)
    if isinstance(source, Airspace):
        return source
    if isinstance(source, _PATH):
        return load_airspace(source, settings)
    return with_centre(
        airspace_from_geojson(_document("airspace", source, _GEOJSON), settings.input), settings
    )


def with_repertoire(airspace: Airspace, source: ScheduleLike | None, settings: Settings) -> Airspace:
    """The argument comes first, then the repertoire that the airspace was read with, then the setting."""
    if source is None and airspace.repertoire is None:
        source = settings.graph.repertoire
    if source is None:
        return airspace
    if isinstance(source, _PATH):
        return replace(airspace, repertoire=load_repertoire(Path(source), airspace, settings))
    schedule = _schedule_in_memory("repertoire", source, airspace)
    return replace(airspace, repertoire=repertoire_of(schedule, airspace, "repertoire"))


def schedule_of(name: str, source: ScheduleLike, airspace: Airspace, period: Window) -> Schedule:
    if isinstance(source, _PATH):
        schedule = load_schedule(source, airspace, period)
    else:
        schedule = _schedule_in_memory(name, source, airspace)
    if not len(schedule):
        raise InputError(f"{called(name, source)}: the schedule has no windows")
    return schedule


def graphs_in(name: str, source: object) -> list[tuple[str, "nx.Graph"]]:
    """Each with what a message calls it. There are none in what should be a schedule."""
    if isinstance(source, _PATH) and (Path(source).is_dir() or Path(source).suffix.lower() == ".graphml"):
        from sectord.graph.graphml import read_graphs  # networkx is slow to load

        return list(read_graphs(Path(source)))
    if isinstance(source, list | tuple):
        named = [(f"{name}[{place}]", each) for place, each in enumerate(source)]
    else:
        named = [(name, source)]
    return named if all(hasattr(each, "adjacency") for _, each in named) else []


def instructions_of(
    source: OrdersLike | None,
    airspace: Airspace,
    settings: Settings,
    published: Schedule,
    span: Window,
    windows: Sequence[Window] = (),
) -> list[Instruction]:
    """They must agree in each of the `windows`, or else at each moment of the `span`.

    A lock that names no sectors takes the `published` ones.
    """
    if source is None:
        return []
    name = called("orders", source)
    if isinstance(source, _PATH):
        document = parse_document(read_texts(source), name)
    else:
        check_type("orders", source, (list, tuple, Mapping), "a path, or a list of dictionaries")
        document = _as_if_read(name, source, "JSON")
    given = instructions_in(document, name, airspace, settings, lambda _: published)
    for window, words in find_contradictions(
        given, airspace.rules, windows or list(orders_over(span, given))
    ):
        raise InputError(f"{name}: from {window}, {words}")
    if given and not any(touches(each, span) for each in given):
        warnings.warn(f"{name}: none of its orders holds from {span}", InputWarning, stacklevel=3)
    return given


def advice_of(source: Advice | FilePath | Mapping[str, Any], flows: Flows) -> Advice:
    if not flows.has_capacities:
        raise InputError(NEEDS_CAPACITIES)
    name = called("measures", source)
    if isinstance(source, _PATH):
        document = parse_document(read_texts(source), name)
    else:
        check_type("measures", source, (Advice, Mapping), "a path, a dictionary, or what `measures` gave")
        document = source.to_json() if isinstance(source, Advice) else source
    return Advice(flows, measures_from_json(document, name, flows))


def called(name: str, source: object) -> str:
    """What a message calls an argument."""
    return str(source) if isinstance(source, _PATH) else name


def period_of(start: Moment | None, end: Moment | None) -> Window | None:
    if start is None and end is None:
        return None
    if start is None or end is None:
        raise InputError("start and end go together: give both or neither")
    period = Window(parse_time(str(start)), parse_time(str(end)))
    if period.seconds <= 0:
        raise InputError(f"the period must end after it starts: {period}")
    return period


def _check_settings(settings: object) -> None:
    check_type("settings", settings, Settings, "made by sectord.Settings(...)")


def _schedule_in_memory(name: str, source: ScheduleLike, airspace: Airspace) -> Schedule:
    if isinstance(source, Result):
        return source.schedule
    return schedule_from_geojson(_document(name, source, f"a Result, {_GEOJSON}"), name, airspace)


def _document(name: str, source: Any, words: str) -> Any:
    if _has_geometry(source):
        # The index of a data frame is no name.
        features = _in_degrees(source).iterfeatures(na="drop", drop_id=True)
        source = {"type": "FeatureCollection", "features": list(features)}
    source = getattr(source, "__geo_interface__", source)
    check_type(name, source, Mapping, words)
    return _as_if_read(name, source, "GeoJSON")


def _as_if_read(name: str, source: object, kind: str) -> Any:
    try:
        return json.loads(json.dumps(source, default=_plain))
    except (TypeError, ValueError, RecursionError) as error:
        raise InputError(f"{name}: it is not {kind}: {error}") from None


def _plain(value: Any) -> object:
    if isinstance(value, Geographic):
        return value.__geo_interface__
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, Mapping):
        return dict(value)
    return value.isoformat() if isinstance(value, date) else str(value)


def _has_geometry(source: object) -> bool:
    return isinstance(source, pd.DataFrame) and getattr(source, "active_geometry_name", None) is not None


def _in_degrees(frame: Any) -> Any:
    return frame if frame.crs is None else frame.to_crs("EPSG:4326")


def _with_positions(frame: pd.DataFrame) -> pd.DataFrame:
    """The points of a GeoDataFrame are its positions, unless it has columns for them too."""
    if not _has_geometry(frame) or any(_LATITUDE.match(str(name)) for name in frame.columns):
        return frame
    if not (frame.geom_type.dropna() == "Point").all():
        raise InputError("traffic: a GeoDataFrame of traffic has a point in each row, and no other geometry")
    points = _in_degrees(frame).geometry
    return frame.assign(longitude=points.x, latitude=points.y)
