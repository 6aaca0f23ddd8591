"""A page without a browser: it makes the requests that Dash's renderer would, and draws nothing."""

import json
from typing import Any

import requests

Prop = tuple[str, str]


class Visitor:
    """Holds the properties of one open page, and runs the server's callbacks as they change."""

    def __init__(self, address: str) -> None:
        self._address, self._session = address, requests.Session()
        self._session.trust_env = False  # no proxy
        self._callbacks: list[dict[str, Any]] = []
        self.props: dict[Prop, Any] = {}

    def ask(self, path: str, **body: Any) -> requests.Response:
        """GET, or POST if there is a body. Raises for any failure."""
        reply = self._session.request("POST" if body else "GET", self._address + path, timeout=600, **body)
        reply.raise_for_status()
        return reply

    def open(self, path: str) -> None:
        """Load a page, with its scripts in the browser's cache."""
        self.ask(path)
        self._take_in(self.ask("/_dash-layout").json())
        self._callbacks = [
            each for each in self.ask("/_dash-dependencies").json() if not each["clientside_function"]
        ]
        self.change(("path", "data"), path)

    def change(self, prop: Prop, value: object) -> None:
        """Set a property, and run all that follows from it."""
        self.props[prop] = value
        changed = [prop]
        for cause in changed:
            for callback in self._callbacks:
                if {"id": cause[0], "property": cause[1]} in callback["inputs"]:
                    changed += [each for each in self._call(callback, cause) if each not in changed]

    def _call(self, callback: dict[str, Any], cause: Prop) -> list[Prop]:
        names = [name.rpartition(".") for name in callback["output"].strip(".").split("...")]
        outputs = [[] if name[0] == "{" else {"id": name, "property": key} for name, _, key in names]
        body = {
            "output": callback["output"],
            "outputs": outputs if callback["output"].startswith("..") else outputs[0],
            "changedPropIds": [".".join(cause)],
            **{part: [*map(self._with_value, callback[part])] for part in ("inputs", "state")},
        }
        content = self.ask("/_dash-update-component", json=body).content
        found = json.loads(content)["response"] if content else {}
        new = {(name, key): value for name, props in found.items() for key, value in props.items()}
        self.props |= new
        self._take_in(new.get(("page", "children")))
        return [*new]

    def _with_value(self, wanted: dict[str, str]) -> object:
        value = self.props.get((wanted["id"], wanted["property"]))
        return [] if wanted["id"].startswith("{") else {**wanted, "value": value}

    def _take_in(self, layout: Any) -> None:
        if isinstance(layout, list):
            for part in layout:
                self._take_in(part)
        elif isinstance(layout, dict) and "props" in layout:
            props = layout["props"]
            if isinstance(props.get("id"), str):
                self.props |= {(props["id"], key): value for key, value in props.items()}
            self._take_in(props.get("children"))
