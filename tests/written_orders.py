"""Orders as a request or a file has them."""

import shapely

from benchmarks.trials.rig import query_of


def order(kind, period, **rest):
    return {"kind": kind, **query_of(period), **rest}


def storm(period, share=0.4, bounds=(0, -1, 1.5, 1), lower=0, upper=999):
    geometry = shapely.geometry.mapping(shapely.box(*bounds))
    area = {"type": "Feature", "properties": {"lower": lower, "upper": upper}, "geometry": geometry}
    return order("capacity", period, share=share, area=area)
