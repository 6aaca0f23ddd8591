"""The side panel in which the browser draws a form."""

from dataclasses import asdict, dataclass

from dash import ClientsideFunction, Dash, Input, Output, dcc, html

from components import widgets
from components.editor.draft import Draft
from components.editor.forms import FORMS
from components.editor.routes import lists
from components.map.panel import MapPanel


@dataclass(frozen=True)
class EditorPanel:
    """It writes each sound draft to the store `draft`; the page writes the pick that it shows to `shown`."""

    kind: str
    map: MapPanel

    @property
    def draft(self) -> str:
        """The id of that store."""
        return f"{self.kind}-draft"

    @property
    def shown(self) -> str:
        """The id of that store."""
        return f"{self.kind}-shown"

    def first_draft(self) -> Draft:
        """What a new visitor sees."""
        return Draft.opened(FORMS[self.kind].sample)

    def layout(self) -> list[html.Aside | dcc.Store]:
        """Made anew for each visit, so that the lists are today's."""
        setup = {
            "store": self.draft,
            "sketch": self.map.part("sketch"),
            "paths": {kind: form.path for kind, form in FORMS.items()},
            "form": asdict(FORMS[self.kind]),
            "first": self.first_draft().model_dump(),
            "lists": lists(self.kind),
        }
        return [
            html.Aside(id="editor", className="side-panel", **widgets.attributes(aria_label="Scenario")),
            dcc.Store(id=f"{self.kind}-setup", data=setup),
            *(dcc.Store(id=name) for name in (self.draft, self.shown)),
        ]

    def register(self, app: Dash) -> None:
        """Connect it, all in the browser."""
        for function, connections in {
            # A callback with no output is not run when its page arrives.
            "mount": (
                Output(f"{self.kind}-setup", "modified_timestamp"),
                Input(f"{self.kind}-setup", "data"),
            ),
            "shown": (Input(self.shown, "data"),),
            "clicked": (Input(self.map.part("leaflet"), "clickData"),),
        }.items():
            app.clientside_callback(
                ClientsideFunction("editor", function), *connections, prevent_initial_call=function != "mount"
            )
