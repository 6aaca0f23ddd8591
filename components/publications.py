"""A published plan in words, alike in the publishing dialog and on the Bridges page."""

from urllib.parse import urlencode
from zoneinfo import ZoneInfo

from dash import html
from dash.development.base_component import Component

from components import widgets
from routing.bridges import Publication
from routing.clock import stamp
from routing.exchange.summary import amount, sentence
from routing.weather.age import age_words, is_old


def described(publication: Publication) -> list[Component]:
    """What it says, when it was published, and the forecast that it stands on."""
    plan, settings, forecast = publication.plan, publication.settings, publication.forecast
    facts = [
        f"Published {stamp(publication.published, ZoneInfo(settings.timezone))}",
        settings.name,
        *(amount(plan.measure(measure), measure, settings) for measure in ("distance", "duration")),
        f"{amount(plan.fuel_t, 'fuel', settings)} of fuel",
    ]
    has_no_badge = forecast and not forecast.synthetic and not is_old(forecast)
    age = f" · {age_words(forecast)} old" if forecast and has_no_badge else None
    return [
        html.P(sentence(plan, publication.as_result())),
        html.P(" · ".join(facts), className="hint"),
        html.P([*widgets.forecast_label(forecast), age], className="hint"),
    ]


def screen_link(vessel: str) -> html.A:
    """Opens what the vessel's bridge sees, for those who may use the dashboard."""
    return html.A("Open its screen", href=f"/bridge?{urlencode({'vessel': vessel})}", target="_blank")
