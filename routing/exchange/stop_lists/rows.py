"""Reading a list's rows one by one, and keeping account of all that is left out or changed."""

import re
from collections import Counter

from routing.errors import InputError
from routing.exchange.stop_lists.headings import AXES, Column
from routing.exchange.stop_lists.layout import CellError, Layout
from routing.exchange.stop_lists.positions import Cells, LeftOutError, position_in, unheaded_position
from routing.exchange.stop_lists.values import values_in
from routing.geo.datums import ed50_to_wgs84
from routing.toml_files import shown, tidy_name

_BLANKS = {
    "",
    "-",
    "–",
    "—",
    "?",
    "null",
    "none",
    "nan",
    "n/a",
    "#n/a",
    "#i/t",
    "tbd",
    "tba",
    "ukjent",
    "unknown",
}
_LONGEST_NAME = 110  # a scenario's limit, less room for a number
_GONE = {"REMOVED", "PARTLY REMOVED", "DISPOSAL COMPLETED"}


def letters(number: int) -> str:
    """A column's name in a spreadsheet: A, B, ... AA."""
    return (letters(number // 26 - 1) if number >= 26 else "") + chr(ord("A") + number % 26)


class RowReader:
    """Turns rows into `stops` and `notes`. A layout without columns means a name and then a position."""

    def __init__(self, label: str, typed: bool, as_features: bool = False) -> None:
        self.stops: list[dict[str, object]] = []
        self.notes: list[str] = []
        self._label, self._typed, self._as_features = label, typed, as_features
        self._row_word = "feature" if as_features else "row"
        self._by_name: dict[str, tuple[int, dict[str, object]]] = {}
        self._counts: Counter[str] = Counter()
        self._repeats: Counter[str] = Counter()
        self._unused: set[int] = set()

    def refusal(self, error: CellError, row: int | None, more: str = "") -> InputError:
        """The message for a fault in the row of this number."""
        where = [f"{self._row_word} {row}"] if row else []
        if error.columns:
            one, many = ("property", "properties") if self._as_features else ("column", "columns")
            where.append(
                f"{many if error.columns[1:] else one} {' and '.join(map(self._named, error.columns))}"
            )
        return InputError(f"{self._label}: {', '.join(where)}{': ' if where else ''}{error}.{more}")

    def read(self, rows: list[list[str]], layout: Layout) -> None:
        """Read all rows, or raise InputError for the first faulty one."""
        names = {
            tidy_name(row[at.number]) for at in layout.of("name") for row in rows if at.number < len(row)
        }
        faults: list[tuple[CellError, int]] = []
        for number, row in enumerate(rows[layout.first_row :], layout.first_row + 1):
            cells = {at: text for at, text in enumerate(row) if text.casefold() not in _BLANKS}
            at = layout.of("name")[0].number if layout.columns else min(cells, default=0)
            name = _as_name(cells.pop(at, ""))
            try:
                if name or cells or self._as_features:
                    self._add(self._stop(name, cells, layout, names), number)
            except LeftOutError as why:
                called = f" ({shown(name)})" if name else ""
                self.notes.append(f"{self._row_word.title()} {number}{called} is left out: {why}.")
            except CellError as error:
                faults.append((error, number))
        if faults:
            others = ", ".join(str(number) for _, number in faults[1:11]) + " and more" * (len(faults) > 11)
            plural = "s" * (len(faults) > 2)
            raise self.refusal(*faults[0], f" Check {self._row_word}{plural} {others} too." if others else "")
        self._sum_up(layout)

    def _stop(self, name: str, cells: Cells, layout: Layout, names: set[str]) -> dict[str, object]:
        if not name:
            raise LeftOutError("it has no name")
        if re.fullmatch(r"(?i)((grand |sub)?total|totalt|sum):?", name):
            raise LeftOutError("it is a total")
        if len(name) > _LONGEST_NAME and cells:
            raise CellError(f"the name is over {_LONGEST_NAME} letters long; shorten it", *layout.of("name"))
        if layout.columns:
            if name == layout.of("name")[0].heading and not any(
                re.match(r"\W*\d", text) for text in cells.values()
            ):
                raise LeftOutError("it repeats the headings")
            self._refuse_stray_parts(cells, layout)
            lat, lon, datum = position_in(cells, layout)
            used = [column.number for column in layout.columns if column.key]
        else:
            (lat, lon, used), datum = unheaded_position(cells), layout.datum
        if lat == lon == 0:
            raise LeftOutError("its position is 0, 0, which stands for none")
        values = values_in(cells, layout, names, self._typed)
        self._unused |= cells.keys() - used
        if datum == "ED50":
            lat, lon = ed50_to_wgs84(lat, lon)
            self._counts["shifted"] += 1
        self._counts["subsea"] += any(
            cells.get(at.number) in ("N", "NO", "NEI") for at in layout.of("surface")
        )
        self._counts["gone"] += any(cells.get(at.number) in _GONE for at in layout.of("phase"))
        return {"name": name, "lat": round(lat, 7), "lon": round(lon, 7), **values}

    def _refuse_stray_parts(self, cells: Cells, layout: Layout) -> None:
        """Ignoring minutes under a merged heading, a hemisphere or split-off decimals would move a stop."""
        for number, text in cells.items():
            beyond = number >= len(layout.columns)
            column = Column(number, "") if beyond else layout.columns[number]
            follows = any(before.key in AXES for before in layout.columns[number - 1 : number])
            if follows and not column.key and text.upper() in ("S", "W", "V"):
                raise CellError(
                    f"{shown(text)} may be a hemisphere; head its column N/S or E/W, or move it", column
                )
            if (
                not column.heading
                and (follows or (beyond and not self._typed))
                and re.fullmatch(r"[-\d.,]+", text)
            ):
                raise CellError(
                    f"{shown(text)} has no heading, and may be part of the position; "
                    "give the column one, or if decimal commas split the numbers, save with semicolons",
                    column,
                )

    def _add(self, stop: dict[str, object], number: int) -> None:
        name = str(stop["name"])
        first, earlier = self._by_name.setdefault(name, (number, stop))
        if first != number:
            if stop == earlier:
                raise LeftOutError(f"it repeats {self._row_word} {first}")
            while str(stop["name"]) in self._by_name:
                self._repeats[name] += 1
                stop["name"] = f"{name} ({self._repeats[name] + 1})"
            self._by_name[str(stop["name"])] = number, stop
            self.notes.append(
                f"{self._row_word.title()} {number} is named {shown(stop['name'])}, "
                f"as {self._row_word} {first} has its name."
            )
        self.stops.append(stop)

    def _sum_up(self, layout: Layout) -> None:
        if shifted := self._counts["shifted"]:
            self.notes.append(f"{shifted} of {len(self.stops)} positions are shifted from ED50 to WGS84.")
        kinds = {"subsea": "under water", "gone": "removed"}
        if marked := [
            f"{self._counts[kind]} as {words}" for kind, words in kinds.items() if self._counts[kind]
        ]:
            self.notes.append(f"The list marks {' and '.join(marked)}; they are included.")
        known = {column.number: column for column in layout.columns}
        if unused := [self._named(known.get(number, Column(number, ""))) for number in sorted(self._unused)]:
            self.notes.append(
                f"{'Properties' if self._as_features else 'Columns'} ignored: {', '.join(unused)}."
            )

    def _named(self, column: Column) -> str:
        if self._as_features:
            return shown(column.heading)
        return letters(column.number) + f" ({column.heading[:40]})" * bool(column.heading)


def _as_name(cell: str) -> str:
    """Without what keeps a spreadsheet from taking it for a formula or a number, or any control codes."""
    cell = re.sub(r"[\x00-\x1f\x7f-\x9f\ufffe\uffff]", " ", re.sub(r"\x1b\[[\d;]*m", "", cell))
    return tidy_name(re.sub(r"""^'(?=[=+@-])|^="(.*)"$""", r"\1", cell))
