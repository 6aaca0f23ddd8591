"""A card for each vessel's bridge."""

from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from components import publications, widgets
from routing import bridges
from routing.errors import InputError
from routing.exchange.exports import FORMATS

NOTICE = "bridges-notice"
# The brief weighs a plan against those it was chosen from, which a publication does not hold.
_EXPORTS = {suffix: label for suffix, label in FORMATS.items() if suffix != ".html"}


def card(vessel: str, origin: str) -> html.Section:
    """Its plan beside its link. What cannot be read says why, and can be put aside."""
    halves = [
        html.Div([html.H3(title), *parts], className="bridge-plan")
        for title, parts in (("Plan", _plan(vessel)), ("Read-only link for the ship", _link(vessel, origin)))
    ]
    return widgets.card(vessel, html.Div(halves, className="bridge"))


def _plan(vessel: str) -> list[Component]:
    question = f"Take the plan off the bridge of {vessel}? Its screen then shows only the weather."
    withdraw = _confirmed("Withdraw", vessel, "withdraw", question, bridges.revision(vessel))
    try:
        publication = bridges.published(vessel)
    except InputError as error:
        return [widgets.problem(str(error)), _actions(withdraw)]
    screen = publications.screen_link(vessel)
    if publication is None:
        return [html.P("None is published, so its screen shows only the weather."), _actions(screen)]
    files = [_button(label, vessel, "download", suffix[1:]) for suffix, label in _EXPORTS.items()]
    return [
        *publications.described(publication),
        _actions(screen, withdraw, html.Span("Download", className="hint"), *files),
    ]


def _link(vessel: str, origin: str) -> list[Component]:
    cut_off = f"Every screen that uses the present link of {vessel} is cut off."
    revoke = _confirmed("Revoke", vessel, "revoke", f"Revoke the link? {cut_off}")
    try:
        token = bridges.link_of(vessel)
    except InputError as error:
        return [widgets.problem(str(error)), _actions(revoke)]
    if token is None:
        words = "It has none. A link opens this vessel's screen without a password, and nothing else."
        return [html.P(words), _actions(_button("Make a link", vessel, "link"))]
    copy = html.Button(
        "Copy",
        className="button quiet",
        **widgets.attributes(data_copy=NOTICE, aria_label=f"Copy: {vessel}"),
    )
    replace = _confirmed("Replace", vessel, "replace", f"Make a new link? {cut_off}")
    return [_actions(html.Code(f"{origin}/bridge/link/{token}"), copy, replace, revoke)]


def _actions(*parts: Component) -> html.Div:
    return html.Div(list(parts), className="bridge-actions")


def _id(kind: str, vessel: str, action: str, detail: str) -> dict[str, str]:
    return {kind: action, "vessel": vessel.encode().hex(), "detail": detail}


def _button(words: str, vessel: str, action: str | None = None, detail: str = "") -> html.Button:
    own: dict[str, Any] = {"id": _id("bridge-button", vessel, action, detail)} if action else {}
    return html.Button(
        words, className="button quiet", **widgets.attributes(aria_label=f"{words}: {vessel}"), **own
    )


def _confirmed(words: str, vessel: str, action: str, question: str, detail: str = "") -> Component:
    return dcc.ConfirmDialogProvider(
        _button(words, vessel), id=_id("bridge-confirmed", vessel, action, detail), message=question
    )
