"""The answer to a fleet."""

import hashlib
from dataclasses import dataclass
from functools import cached_property

from components.answers import Answer
from components.map.view import View
from components.time_axis import TimeAxis
from routing.errors import InputError
from routing.fleet.result import FleetResult, FleetVoyage
from routing.fleet.scenario import Fleet
from routing.result import Plan, Result, Site, TrackRow


@dataclass(frozen=True, eq=False)
class FleetAnswer(Answer[Fleet, FleetResult]):
    """A pick is a vessel's name after a colon. Before the colon may stand a digest of the plan shown."""

    def voyage(self, pick: str) -> FleetVoyage | None:
        """That of the vessel picked, or else the first. None if no vessel sails."""
        voyages = self.result.best.voyages
        picked = [voyage for voyage in voyages if voyage.vessel == pick.partition(":")[2]]
        return next(iter(picked or voyages), None)

    def settled(self, pick: str) -> str:
        """With the digest, as a search that was stopped cannot be run again to the same plan."""
        voyage = self.voyage(pick)
        return f"{self._digest}:{voyage.vessel if voyage else ''}"

    def handed_over(self, pick: str) -> tuple[Result, Plan]:
        """One vessel's voyage."""
        voyage = self.voyage(pick)
        if voyage is None:
            raise InputError("No vessel sails in this plan, so there is nothing to hand over.")
        if pick != self.settled(pick):
            raise InputError("The plan shown is no longer at hand. Reload the page, and check the new one.")
        return self.result.of_vessel(voyage.vessel), voyage

    @property
    def times(self) -> TimeAxis:
        """With room for every voyage."""
        settings = self.result.settings
        arrivals = (voyage.arrive for voyage in self.result.best.voyages)
        return TimeAxis.until(max(arrivals, default=settings.depart), settings)

    @cached_property
    def view(self) -> View:
        """The map's view."""
        points: list[Site | TrackRow] = [*self.result.sites]
        points += [row for voyage in self.result.best.voyages for row in voyage.track]
        return View.around([point.lat for point in points], [point.lon for point in points])

    @cached_property
    def _digest(self) -> str:
        return hashlib.sha256(self.result.best.model_dump_json().encode()).hexdigest()[:12]
