"""The failures that users are told about. Anything else that escapes is a bug."""

from collections.abc import Sequence

OUT_OF_MEMORY = (
    "There is not enough memory for this. Close other programs, or ask for less: fewer stops or members, "
    "a longer step_min, or a forecast of a smaller area."
)


class SeawardError(Exception):
    """A failure whose message names the cause and the mend."""


class InputError(SeawardError):
    """A file, key or argument is wrong."""


class NoPlanError(SeawardError):
    """The input is sound, but no voyage meets its constraints."""

    def __init__(self, message: str, servable: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.servable = list(servable)
        """The most stops that one voyage can still serve, in sailing order."""
