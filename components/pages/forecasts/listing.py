"""The library as a table."""

from urllib.parse import urlencode

from dash import dcc, html

from components import widgets
from routing.clock import stamp
from routing.errors import InputError
from routing.shelf import SAMPLE
from routing.weather import library
from routing.weather.age import age_words
from routing.weather.providers import credit_for

_HEADINGS = ("Forecast", "Run", "Age", "Valid", "Area", "Fields", "Members", "")
_FIELDS = {
    "hs_m": "height",
    "tp_s": "period",
    "wave_from_deg": "direction",
    "wind_u_ms": "wind",
    "current_u_ms": "current",
}


def listing() -> html.Div:
    """A row for each forecast; one that cannot be read says why."""
    return widgets.table(_HEADINGS, [_row(name) for name in library.entries()], 6, "wrapping library")


def _row(name: str) -> list[widgets.Children]:
    title = html.Strong(widgets.library_label(name))
    delete = dcc.ConfirmDialogProvider(
        html.Button("Delete", className="button quiet", **widgets.attributes(aria_label=f"Delete {name}")),
        id={"delete-forecast": name.encode(errors="surrogateescape").hex()},
        message=f"Delete {name}, for everyone? Published plans stay as they are.",
    )
    try:
        coverage, info = library.summary(name)
    except InputError as error:
        return [[title, html.Div(str(error), className="field-problem")], *[""] * 6, delete]
    source = html.Div(" · ".join(filter(None, [info.source, credit_for(info.source)])), className="hint")
    use = html.A("Plan with it", href=f"/?{urlencode({'forecast': name})}") if "hs_m" in info.fields else None
    return [
        [title, source],
        stamp(info.run) if info.run else "Not stated",
        widgets.forecast_badges(info) or age_words(info),
        [html.Div(stamp(moment)) for moment in (info.start, info.end)],
        coverage,
        ", ".join(words for field, words in _FIELDS.items() if field in info.fields).capitalize(),
        str(info.members),
        html.Div([use, None if name.startswith(SAMPLE) else delete], className="links"),
    ]
