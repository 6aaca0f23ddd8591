"""Every page. To add one, give it a folder with a `page` module, and a line here."""

from collections.abc import Callable
from typing import NamedTuple

from dash import Dash
from dash.development.base_component import Component

from components.pages.bridges import page as bridges
from components.pages.fleet import page as fleet
from components.pages.forecasts import page as forecasts
from components.pages.hindcast import page as hindcast
from components.pages.passage import page as passage
from components.pages.supply import page as supply
from components.pages.vessels import page as vessels


class Page(NamedTuple):
    """Its layout is made anew for each visit. Its ids differ from every other page's."""

    title: str
    layout: Callable[[], Component]
    register: Callable[[Dash], None]


PAGES = {
    "/": Page("Supply run", supply.layout, supply.register),
    "/passage": Page("Passage", passage.layout, passage.register),
    "/fleet": Page("Fleet", fleet.layout, fleet.register),
    "/hindcast": Page("Hindcast", hindcast.layout, hindcast.register),
    "/vessels": Page("Vessels", vessels.layout, vessels.register),
    "/forecasts": Page("Forecasts", forecasts.layout, forecasts.register),
    "/bridges": Page("Bridges", bridges.layout, bridges.register),
}
