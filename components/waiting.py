"""Waiting for a job in the page: its progress, a way to cancel, and its problem if it fails."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, TypeVar

from dash import Input, Output, State, ctx, dcc, html

from components import jobs, widgets
from routing.progress import COMPILING, Progress

Value = TypeVar("Value")
PAGE_KEY = "page-key"
"""The store that tells one open page from another."""
_WAIT_S = 0.6
_BUTTONS = {"stop": "Stop with the best so far", "cancel": "Cancel", "again": "Try again"}


class Task(NamedTuple, Generic[Value]):
    """Work, and a key that stands for all its inputs."""

    key: Hashable
    work: Callable[[Progress], Value]
    queue: jobs.Queue = "solving"


class Outcome(NamedTuple, Generic[Value]):
    """Where a job stands."""

    value: Value | None
    is_busy: bool
    shown: dict[str, Any]
    """For the `outputs` of its Waiting."""


@dataclass(frozen=True)
class Waiting:
    """One callback takes its `inputs` and `state`, calls `follow`, and returns its `outputs`."""

    prefix: str

    def layout(self, class_name: str = "") -> html.Div:
        """Empty until there is something to say."""
        parts = [
            html.Div(id=self._part("words"), className="waiting-words"),
            *(
                html.Button(words, id=self._part(name), className="button", hidden=True)
                for name, words in _BUTTONS.items()
            ),
            dcc.Interval(id=self._part("poll"), interval=40, max_intervals=0),
        ]
        return html.Div(parts, id=self._part("status"), className=f"waiting {class_name}")

    @property
    def inputs(self) -> dict[str, Input]:
        """What makes the callback look again."""
        return {
            "polls": Input(self._part("poll"), "n_intervals"),
            **{name: Input(self._part(name), "n_clicks") for name in _BUTTONS},
        }

    @property
    def state(self) -> State:
        """Who is waiting."""
        return State(PAGE_KEY, "data")

    @property
    def outputs(self) -> dict[str, Output]:
        """What `follow` fills."""
        return {
            "words": Output(self._part("words"), "children"),
            "polls": Output(self._part("poll"), "max_intervals"),
            **{name: Output(self._part(name), "hidden") for name in _BUTTONS},
        }

    def follow(self, task: Task[Value], page: str, inputs: dict[str, int | None]) -> Outcome[Value]:
        """Start or rejoin the job, and wait a moment for it."""
        watcher = f"{page} {self.prefix}"
        causes = set(ctx.triggered_prop_ids.values())
        is_late_poll = causes == {self._part("poll")} and jobs.has_left(watcher)
        if self._part("cancel") in causes or is_late_poll:
            jobs.leave(watcher)
            return Outcome(None, False, self.quiet(html.Span("Cancelled.", role="status")) | {"again": False})
        if self._part("stop") in causes:
            jobs.stop(task.key)
        if self._part("again") in causes:
            jobs.forget_stopped(task.key)
        job = jobs.watch(task.key, watcher, task.work, _WAIT_S, task.queue)
        if job.finished.is_set():
            return Outcome(
                job.value, False, self.quiet(widgets.problem(job.problem) if job.problem else None)
            )
        words = f"{COMPILING}. This takes about a minute." if job.stage == COMPILING else f"{job.stage}…"
        bar = html.Progress(value=f"{job.share:.2f}" if job.share else None, max=1)
        # Each answer allows one more poll, so on a slow link none is overtaken by the next.
        busy = self.quiet(html.Div([html.Span(words), bar], className="busy", role="status"))
        buttons = {"cancel": False, "stop": job.is_stopped or not job.can_stop}
        return Outcome(None, True, busy | buttons | {"polls": (inputs["polls"] or 0) + 1})

    def again_button(self, words: str) -> html.Button:
        """Starts a job afresh that was stopped; assets/picks.js listens for it."""
        return html.Button(
            words, className="button quiet", **widgets.attributes(data_press=self._part("again"))
        )

    def drop(self, page: str) -> dict[str, Any]:
        """Stop waiting, as the question has changed; gives the outputs."""
        jobs.leave(f"{page} {self.prefix}")
        return self.quiet()

    @staticmethod
    def quiet(words: widgets.Children = None) -> dict[str, Any]:
        """The outputs when nothing is waited for."""
        return {"words": words, "polls": 0, **dict.fromkeys(_BUTTONS, True)}

    def _part(self, name: str) -> str:
        return f"{self.prefix}-{name}"
