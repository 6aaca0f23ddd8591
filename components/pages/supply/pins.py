"""Plans set side by side. The browser keeps them, each with the link that reopens it."""

from contextlib import suppress
from typing import Any, Literal

from dash import ALL, Dash, Input, Output, State, ctx, dcc, html, no_update
from pydantic import BaseModel, ValidationError

from components import widgets
from components.answers import BEST
from components.editor.draft import Draft
from components.pages.supply.answer import SupplyAnswer
from components.pages.supply.ids import EDITOR, HAND_MAKING, Id
from routing.clock import day_and_time
from routing.errors import InputError
from routing.exchange import summary
from routing.scenario_files import of_kind
from routing.supply.scenario import Scenario

_MOST_PINS = 8


class Pin(BaseModel):
    """A voyage as it stood when it was pinned."""

    format: Literal[1] = 1
    title: str
    link: str
    words: dict[str, str]
    figures: dict[str, tuple[float, str]]
    """By name: the value, and it in words with its unit."""

    @classmethod
    def of(cls, draft: Draft, answer: SupplyAnswer, pick: str) -> "Pin":
        """The voyage `pick` of a draft's answer."""
        plan, result = answer.voyage(pick), answer.result
        kind = "Hand-made order" if answer.scenario.order == "fixed" else "Best plan"
        spread = plan.ensemble
        return cls(
            title=kind if pick == BEST else "Baseline" if pick == "baseline" else "Chosen voyage",
            link=draft.model_copy(update={"pick": pick}).link,
            words={
                "Scenario": result.settings.name,
                "Forecast": result.forecast.label if result.forecast else "Calm water",
                "Order": summary.route_words(plan),
                "Speeds": summary.SPEED_MODE_NAMES[plan.speed_mode],
                "Leave": day_and_time(plan.depart, draft.zone),
                "Back": day_and_time(plan.arrive, draft.zone),
                "Waiting": f"{plan.waiting_h:.1f} h",
                "Home on time": f"{spread.on_time_share:.0%} of {spread.members} members" if spread else "",
            },
            figures={
                summary.OBJECTIVE_NAMES[m]: (
                    plan.measure(m),
                    summary.amount(plan.measure(m), m, result.settings),
                )
                for m in summary.USUAL_MEASURES
            },
        )


def card() -> html.Section:
    """The table, and the way to add an order of one's own."""
    ask = [
        widgets.field(
            "A hand-made order",
            dcc.Dropdown(
                id=Id.HAND_ORDER, multi=True, placeholder="Pick stops in turn; the others follow as listed"
            ),
        ),
        html.Button("Sail it and pin it", id=Id.PIN_ORDER, className="button"),
    ]
    parts = [html.Div(id=Id.PINNED), html.Div(ask, className="form-row"), HAND_MAKING.layout()]
    return widgets.card(
        "Pinned plans",
        [*parts, dcc.Store(id=Id.PINS, storage_type="local")],
        "wide fitted",
        "Kept in this browser",
    )


def register(app: Dash) -> None:
    """Connect the card and the button above the map."""
    pins_out = Output(Id.PINS, "data", allow_duplicate=True)

    @app.callback(
        pins_out,
        Input(Id.PIN, "n_clicks"),
        Input({"unpin": ALL}, "n_clicks"),
        State(Id.PINS, "data"),
        State(EDITOR.draft, "data"),
        State(EDITOR.shown, "data"),
        prevent_initial_call=True,
    )
    def pin_or_unpin(_clicks: int, _unpins: Any, stored: Any, request: Any, pick: str) -> Any:
        if not (ctx.triggered_id and ctx.triggered[0]["value"]):
            return no_update
        if ctx.triggered_id == Id.PIN:
            draft = Draft.model_validate(request)
            return _with(stored, Pin.of(draft, SupplyAnswer.to(draft), pick))
        return [pin.model_dump() for at, pin in enumerate(_read(stored)) if at != ctx.triggered_id["unpin"]]

    @app.callback(
        output={"waiting": HAND_MAKING.outputs, "pins": pins_out, "names": Output(Id.HAND_ORDER, "options")},
        inputs={
            "_clicks": Input(Id.PIN_ORDER, "n_clicks"),
            "request": Input(EDITOR.draft, "data"),
            "waiting": HAND_MAKING.inputs,
        },
        state={
            "page": HAND_MAKING.state,
            "stored": State(Id.PINS, "data"),
            "order": State(Id.HAND_ORDER, "value"),
        },
        prevent_initial_call=True,
    )
    def pin_order(
        _clicks: int, request: Any, waiting: Any, page: str, stored: Any, order: Any
    ) -> dict[str, Any]:
        draft = Draft.model_validate(request)
        if ctx.triggered_id == EDITOR.draft:
            names = [row.get("name", "") for row in draft.rows.get("stops", [])]
            return {"waiting": HAND_MAKING.drop(page), "pins": no_update, "names": names}
        fixed = _in_order(draft, order or [])
        answer, _, shown = HAND_MAKING.follow(SupplyAnswer.task(fixed), page, waiting)
        pins = _with(stored, Pin.of(fixed, answer, BEST)) if answer else no_update
        return {"waiting": shown, "pins": pins, "names": no_update}

    @app.callback(Output(Id.PINNED, "children"), Output(Id.PIN, "children"), Input(Id.PINS, "data"))
    def show(stored: Any) -> tuple[Any, str]:
        if pins := _read(stored):
            return _table(pins), f"Pin ({len(pins)})"
        return html.P(
            "Pin the voyage shown, change something, and pin again to compare.", className="prose hint"
        ), "Pin"


def _read(stored: Any) -> list[Pin]:
    pins = []
    for each in stored if isinstance(stored, list) else []:
        with suppress(ValidationError):
            pins.append(Pin.model_validate(each))
    return pins


def _with(stored: Any, new: Pin) -> list[dict[str, Any]]:
    """The first pin is what the others are measured against, so it is the second that makes room."""
    pins = _read(stored)
    if not any((pin.words, pin.figures) == (new.words, new.figures) for pin in pins):
        pins = [*pins[:1], *pins[1:][2 - _MOST_PINS :], new]
    return [pin.model_dump() for pin in pins]


def _in_order(draft: Draft, names: list[str]) -> Draft:
    rows, values = draft.rows.get("stops", []), draft.values | {"order": "fixed"}
    turns = sorted(
        range(len(rows)), key=lambda at: [*names, rows[at].get("name")].index(rows[at].get("name"))
    )
    with suppress(InputError):  # planning it will say why
        if matrix := of_kind(Scenario, draft.scenario()).distances_nm:
            places = [0, *(at + 1 for at in turns), *range(len(rows) + 1, len(matrix))]
            values["distances_nm"] = "\n".join(" ".join(str(matrix[i][j]) for j in places) for i in places)
    return draft.model_copy(
        update={"values": values, "rows": {"stops": [rows[at] for at in turns]}, "story": ""}
    )


def _table(pins: list[Pin]) -> html.Div:
    rows: list[list[widgets.Children]] = [
        [name, *texts] for name in pins[0].words if any(texts := [pin.words.get(name, "") for pin in pins])
    ]
    for name, (first, first_words) in pins[0].figures.items():
        cells: list[widgets.Children] = [first_words]
        for value, words in (pin.figures[name] for pin in pins[1:]):
            is_comparable = first and words.split()[1:] == first_words.split()[1:]  # in one currency
            change = round(value / first - 1, 3) if is_comparable else 0.0
            cells.append(
                [words, html.Span(summary.percent_change(change) if change else "", className="change")]
            )
        rows.append([name, *cells])
    links = [
        html.Div(
            [html.A("Open", href=pin.link), html.Button("Unpin", id={"unpin": at}, className="button quiet")],
            className="links",
        )
        for at, pin in enumerate(pins)
    ]
    headings = ["Against the first", *(pin.title for pin in pins)]
    return widgets.table(headings, [*rows, ["", *links]], len(headings), "wrapping pins")
