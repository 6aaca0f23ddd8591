"""Small pieces of page that several pages use."""

import base64
from collections.abc import Sequence
from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from components.figures.parts import CONFIG, Figure, blank
from routing.weather.age import age_words, is_old
from routing.weather.info import ForecastInfo
from routing.weather.library import SAMPLE_NAME
from routing.weather.providers import credit_for

Children = Component | str | Sequence[Component | str | None] | None


def attributes(**values: str) -> dict[str, Any]:
    """`aria-` and `data-` attributes, which are no Python names."""
    return {name.replace("_", "-"): value for name, value in values.items()}


def card(title: str, children: Children, class_name: str = "", hint: str = "") -> html.Section:
    """A titled panel."""
    heading = html.Header([html.H2(title), html.Span(hint, className="hint")])
    return html.Section([heading, html.Div(children, className="card-body")], className=f"card {class_name}")


def tile(name: str, value: Children, hint: str, is_objective: bool = False) -> html.Div:
    """One of a row of figures."""
    parts = [html.Span(name, className="tile-name"), html.Div(value), html.Span(hint, className="hint")]
    return html.Div(parts, className="tile objective" if is_objective else "tile")


def graph(graph_id: str, follows_time: bool = False, figure: Figure | None = None) -> html.Div:
    """A figure that fills its panel, and may carry the time cursor."""
    plot = dcc.Graph(id=graph_id, figure=figure or blank(), config=CONFIG, responsive=True, className="graph")  # type: ignore[arg-type]
    return html.Div(
        [plot, html.Div(className="time-cursor") if follows_time else None], className="graph-box"
    )


def legend(keys: dict[str, str]) -> list[html.Span]:
    """Keys, by the CSS class that draws each."""
    return [html.Span(words, className=f"key key-{kind}") for kind, words in keys.items()]


def field(label: str, control: Component, *extras: Component) -> html.Div:
    """A labelled control."""
    return html.Div(
        [html.Label(label, htmlFor=getattr(control, "id", None)), control, *extras], className="field"
    )


def choice(control_id: str, options: dict[Any, str], value: str | None) -> dcc.Dropdown:
    """One of a few."""
    return dcc.Dropdown(as_options(options), value, id=control_id, clearable=False, searchable=False)


def as_options(labels: dict[Any, str]) -> list[Any]:
    """A dropdown's options, in order."""
    return [{"label": label, "value": value} for value, label in labels.items()]


def upload(upload_id: str, words: str, multiple: bool = False) -> dcc.Upload:
    """A button for choosing files, on which they can be dropped too."""
    return dcc.Upload(html.Button(words, className="button quiet"), id=upload_id, multiple=multiple)


def uploaded_bytes(contents: str) -> bytes:
    """The content of a file as `dcc.Upload` hands it over."""
    return base64.b64decode(contents.partition(",")[2])


def download(name: str, content: bytes) -> dict[str, object]:
    """A file as `dcc.Download` takes it."""
    return {"filename": name, "content": base64.b64encode(content).decode(), "base64": True}


def table(
    headings: Sequence[str], rows: Sequence[Sequence[Children]], text_columns: int = 1, class_name: str = ""
) -> html.Div:
    """A table whose first few columns are text, and the rest figures."""

    def kind(column: int) -> str | None:
        return "figure" if column >= text_columns else None

    head = html.Tr([html.Th(words, className=kind(at), scope="col") for at, words in enumerate(headings)])
    body = [html.Tr([html.Td(cell, className=kind(at)) for at, cell in enumerate(row)]) for row in rows]
    return html.Div(
        html.Table([html.Thead(head), html.Tbody(body)]), className=f"table-box {class_name}", tabIndex=0
    )


def problem(words: str) -> html.Div:
    """Something that went wrong, and its mend."""
    return html.Div(words, className="notice problem", role="alert")


def pick_button(words: str, pick: str) -> html.Button:
    """Shows another voyage in every panel; assets/picks.js listens for it."""
    return html.Button(words, className="button quiet", **attributes(data_pick=pick))


def forecast_label(info: ForecastInfo | None) -> list[Component]:
    """The forecast that a plan stands on."""
    if info is None:
        return [html.Span("No forecast: calm water")]
    credit = credit_for(info.source)
    return [
        *forecast_badges(info),
        html.Span(f"{info.label} · {credit}" if credit else info.label, title=credit),
    ]


def forecast_badges(info: ForecastInfo) -> list[Component]:
    """What sets a forecast apart from a fresh, real one."""
    flags = {"Synthetic": info.synthetic, f"{age_words(info)} old": is_old(info)}
    return [html.Span(words, className="badge") for words, applies in flags.items() if applies]


def library_label(name: str) -> str:
    """How a library's entry is shown in a list."""
    if not name.startswith("sample:"):
        return name.removesuffix(".toml")
    words = name.removeprefix("sample:").partition(".")[0].replace("-", " ")
    is_named_for_a_sea = name.endswith(".grib2") and name != SAMPLE_NAME
    return words.title() if is_named_for_a_sea else words.capitalize()
