"""What a forecast is, as results and `forecast info` report it."""

from datetime import datetime

from pydantic import BaseModel

from routing.clock import stamp


class ForecastInfo(BaseModel, frozen=True):
    """docs/results.md describes the fields."""

    id: str
    source: str
    synthetic: bool
    run: datetime | None
    start: datetime
    end: datetime
    members: int
    bounds: tuple[float, float, float, float]
    fields: list[str]
    estimated: list[str]
    ignored: list[str]
    assumed: list[str] = []
    files: list[str]

    @property
    def label(self) -> str:
        """The source and the run, to show beside every plan."""
        when = f"run {stamp(self.run)}" if self.run else f"from {stamp(self.start)} (run not stated)"
        return f"{self.source}, {when}"
