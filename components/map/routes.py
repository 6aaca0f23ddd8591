"""The addresses from which maps load waves and land. What they name never changes, so browsers keep it."""

from functools import lru_cache
from urllib.parse import urlencode

from flask import Blueprint, Response, abort, request

from components.map import storm_seas
from components.map.frames import frames_of
from components.map.land import land_geojson, world_geojson
from components.map.view import area_text, parse_area
from routing.errors import InputError
from routing.geo.sphere import Area
from routing.version import __version__
from routing.weather import library

blueprint = Blueprint("map", __name__, url_prefix="/map")


def land_url(area: Area, beyond: bool = False) -> str:
    """Where the land of an area is, or that of the rest of the world."""
    query = urlencode({"area": area_text(area), "v": __version__})
    return f"/map/{'world' if beyond else 'land'}.json?{query}"


def frame_url(name: str, forecast_id: str, area: Area, limit_m: float | None, sea: str = "") -> str:
    """Where the frames of a library forecast are; a Unix time is to be added at the end."""
    query = {
        "forecast": name,
        "id": forecast_id,
        "area": area_text(area),
        "limit": limit_m or "",
        "sea": sea,
        "v": __version__,
    }
    return f"/map/waves.svg?{urlencode(query)}&time="


@blueprint.get("/land.json")
def _land() -> Response:
    return _kept(land_geojson(_area()), "application/json")


@blueprint.get("/world.json")
def _world() -> Response:
    return _kept(world_geojson(_area()), "application/json")


@blueprint.get("/waves.svg")
def _waves() -> Response:
    time_s, limit_m = request.args.get("time", type=int), request.args.get("limit", type=float)
    if time_s is None or abs(time_s) > 1e11:
        abort(400)
    try:
        forecast = library.open_forecast(name := request.args.get("forecast", ""))
        if forecast.info.id != request.args.get("id"):
            abort(404)
        sea = request.args.get("sea", "")
        return _kept(_frame(name, forecast.info.id, _area(), time_s, limit_m, sea), "image/svg+xml")
    except (InputError, KeyError):
        abort(404)


@lru_cache(maxsize=600)
def _frame(name: str, _forecast_id: str, area: Area, time_s: int, limit_m: float | None, sea: str) -> str:
    """Users play the same hours. Kept by id, so that no forecast is held open for it."""
    return frames_of(library.open_forecast(name), area).svg(
        time_s, limit_m, storm_seas.kept(sea) if sea else None
    )


def _area() -> Area:
    try:
        return parse_area(request.args.get("area", ""))
    except ValueError:
        abort(400)


def _kept(content: str, mimetype: str) -> Response:
    return Response(
        content, mimetype=mimetype, headers={"Cache-Control": "private, max-age=604800, immutable"}
    )
