"""The library as a table."""

from urllib.parse import urlencode

from dash import dcc, html

from components import widgets
from components.editor.draft import Draft
from routing.clock import stamp
from routing.errors import InputError
from routing.shelf import SAMPLE, SCENARIOS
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
    uses = [html.A(words, href=href) for words, href in _uses(name).items() if "hs_m" in info.fields]
    return [
        [title, source],
        stamp(info.run) if info.run else "Not stated",
        widgets.forecast_badges(info) or age_words(info),
        [html.Div(stamp(moment)) for moment in (info.start, info.end)],
        coverage,
        ", ".join(words for field, words in _FIELDS.items() if field in info.fields).capitalize(),
        str(info.members),
        html.Div([*uses, None if name.startswith(SAMPLE) else delete], className="links"),
    ]


def _uses(name: str) -> dict[str, str]:
    """Links that plan with a forecast, by their words. A passage's sample weather opens its sample."""
    if name.startswith(SAMPLE) and name != library.SAMPLE_NAME:
        samples = [each for each in SCENARIOS.entries() if each.startswith(SAMPLE)]
        own = [sample for sample in samples if library.sample_forecast_for(sample) == name]
        return {"Open its passage": Draft.opened(own[-1]).link} if own else {}
    query = urlencode({"forecast": name})
    return {"Plan a run": f"/?{query}", "Plan a passage": f"/passage?{query}"}
