"""Finding the table in a sheet: its headings, and which columns count."""

import re
from dataclasses import dataclass

from routing.exchange.stop_lists.headings import AXES, NAMES, Column, datums_in, joined, read_headings

MAX_COLUMNS = 500
_MOST_TITLE_ROWS = 50
POSITION_KEYS = (*AXES, "position", "lon_lat")


class CellError(ValueError):
    """A fault in some columns of a row."""

    def __init__(self, cause: object, *columns: Column) -> None:
        super().__init__(str(cause))
        self.columns = columns


@dataclass(frozen=True)
class Layout:
    """Where a sheet's rows begin, and what their columns hold."""

    first_row: int
    """The index of the first row under the headings."""
    columns: list[Column]
    datum: str = ""
    """As the headings or the title give it."""

    def of(self, *keys: str) -> list[Column]:
        """The columns that hold any of these."""
        return [column for column in self.columns if column.key in keys]


def find_headings(rows: list[list[str]]) -> tuple[int, int, list[Column]] | None:
    """The headings' first row, the row after them, and their columns; None if no row names a position."""
    for index, row in enumerate(rows[:_MOST_TITLE_ROWS]):
        below = rows[index + 1][:MAX_COLUMNS] if index + 1 < len(rows) else []
        for height, headings in ((2, joined(row[:MAX_COLUMNS], below)), (1, row[:MAX_COLUMNS])):
            columns = read_headings(headings or [])
            keys = [column.key for column in columns if column.key]
            axes = {*AXES} & {*keys}
            in_one = not axes and len(keys) > 1 and {"position", "lon_lat", "place"} & {*keys}
            # Hemisphere letters in a row of data look like headings, but its numbers do not.
            is_words = height == 1 and not any(re.match(r"\W*\d", cell) for cell in row)
            if (len(axes) == 2 or in_one) and (is_words or {"name", "place"} & {*keys}):
                return index, index + height, columns
    return None


def settle(columns: list[Column], first_row: int, title: str) -> Layout:
    """Choose among columns that hold the same thing. Raises CellError where that would be a guess."""
    has_position = any(column.key in POSITION_KEYS for column in columns)
    columns = [
        column._replace(key="name" if has_position else "position") if column.key == "place" else column
        for column in columns
    ]
    names = [column for column in columns if column.key == "name"]
    if not names:
        raise CellError("no heading says which column holds the names; call it Name")
    ignored = [column for column in names if _rank(column) > min(map(_rank, names))]
    placed = [column for column in columns if column.key in POSITION_KEYS]
    stated = {datum for column in placed for datum in datums_in(column.heading)}
    if "WGS84" in stated and "ED50" in stated:
        ignored += [column for column in placed if "ED50" in datums_in(column.heading)]
        stated = {"WGS84"}
    # Grid coordinates often stand beside the degrees, and `Lengde` is also a length.
    vague = [column for column in placed if _is_vague(column)]
    ignored += [
        column
        for column in vague
        if any(other.key == column.key or other.key not in AXES for other in placed if other not in vague)
    ]
    columns = [column._replace(key="") if column in ignored else column for column in columns]
    for key in dict.fromkeys(column.key for column in columns if column.key not in ("", *POSITION_KEYS)):
        if len(alike := [column for column in columns if column.key == key]) > 1:
            raise CellError(f"each could hold the {key}; keep one, and rename or delete the rest", *alike)
    stated = stated or datums_in(title)
    if len(stated) > 1:
        raise CellError(
            "the text above names both ED50 and WGS84; put the right one in the positions' headings"
        )
    return Layout(first_row, columns, "".join(stated))


def _rank(column: Column) -> int:
    return next((rank for rank, words in enumerate(NAMES) if column.detail in words.split()), len(NAMES) - 2)


def _is_vague(column: Column) -> bool:
    return bool(
        re.match(
            r"(?i)([xy]|northing|easting|lengde|bredde|nord|north|øst|east|n|e)( ?[(\[]m[)\]])?$",
            column.heading,
        )
    )
