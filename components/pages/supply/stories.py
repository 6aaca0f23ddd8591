"""Cases to show to a client. Each is an ordinary scenario in the sample storm, solved when it is opened."""

from dataclasses import dataclass, field
from functools import cached_property

from dash import html
from dash.development.base_component import Component

from components.editor.draft import Draft, Typed


@dataclass(frozen=True)
class Story:
    """A sample, the fields changed in it, and what to notice. Tests hold the words to the result."""

    title: str
    words: str
    sample: str
    values: Typed = field(default_factory=dict)
    stops: dict[str, Typed] = field(default_factory=dict)
    """By name; the empty name is for every stop."""

    @cached_property
    def draft(self) -> Draft:
        """What its link opens."""
        plain = Draft.opened(f"sample:{self.sample}.toml")
        rows = [row | self.stops.get("", {}) | self.stops.get(row["name"], {}) for row in plain.rows["stops"]]
        values = plain.values | self.values | {"name": self.title}
        return Draft(values=values, rows={"stops": rows}, story=self.title)


STORIES = (
    Story(
        "The race against a storm",
        "At its usual speed the vessel is caught at the last rig, and waits about a day for the cranes. "
        "The plan hurries where it counts, and finishes before the purple band on the schedule.",
        "dusavik-circuit",
        stops={"": {"open": ""}},
    ),
    Story(
        "Night closures",
        "The storm has passed, but five of the six rigs close at night, and the shortest order keeps "
        "arriving too late. A longer way round works the always-open rig in the dark, and is home a day "
        "sooner.",
        "dusavik-circuit",
        {"depart": "2026-01-15 14:00"},
    ),
    Story(
        "A mandatory stop",
        "Gullfaks A must be served between 12:00 and 14:00 on Monday, which the shortest order misses in "
        "both directions. The plan sails to the far rigs first, and serves the near ones on the way home.",
        "mongstad-run",
        stops={"Gullfaks A": {"window.0": "2026-01-12 12:00", "window.1": "2026-01-12 14:00"}},
    ),
    Story(
        "The ensemble overturns the forecast",
        "The single forecast alone would pick another order, the triangle in the trade-off. "
        "That one is cheaper if the storm comes just as forecast, and dearer on average over the members.",
        "dusavik-circuit",
    ),
    Story(
        "A better departure",
        "Leaving at once means punching into the storm and waiting offshore, on charter. "
        "Staying in port until the morning is far cheaper, as the cost by departure time shows further down.",
        "mongstad-run",
        {"depart": "2026-01-14 18:00", "depart_latest": "2026-01-15 10:00", "step_min": "60"},
    ),
)


def menu() -> html.Details:
    """For the top bar."""
    links = [html.A(story.title, href=story.draft.link) for story in STORIES]
    return html.Details(
        [html.Summary("Stories"), html.Div(links, className="found")], className="menu stories"
    )


def banner(title: str) -> list[Component] | None:
    """A story's words, and the way to the next."""
    for story, following in zip(STORIES, [*STORIES[1:], STORIES[0]], strict=True):
        if story.title == title:
            return [
                html.P([html.Strong(f"{title}. "), story.words]),
                html.A("Next story", href=following.draft.link),
            ]
    return None
