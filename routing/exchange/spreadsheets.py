"""Tables as CSV or XLSX, in which text stays text, and numbers and dates are real ones."""

import csv
import io
import re
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime

from routing.exchange.plain_text import plain

Cell = str | float | bool | datetime | None
"""A time with a zone is written as UTC, and one without as it stands. None is an empty cell."""
Table = Sequence[Sequence[Cell]]
"""The headings, and then the rows."""

# Where the list separator is a semicolon, Excel starts a cell after each, whatever the quotes.
_FORMULA_START = re.compile(r"(?:^|(?<=;))(?=[\s\"]*[=+\-@\uff1d\uff0b\uff0d\uff20])")
_LIKE_A_VALUE = re.compile(r"[\d.,][\d .,:/%-]*(?:e[+-]?\d+)?|true|false", re.IGNORECASE)
_DATE_FORMAT = "yyyy-mm-dd hh:mm"
_WIDEST_COLUMN = 80


def table_of(records: Sequence[Mapping[str, Cell]]) -> Table:
    """Records with the same keys, of which there is one at least, under those keys as headings."""
    return [list(records[0]), *([record[key] for key in records[0]] for record in records)]


def csv_bytes(table: Table) -> bytes:
    """RFC 4180, in UTF-8 with the byte order mark by which Excel knows it."""
    text = io.StringIO()
    csv.writer(text).writerows([_csv_cell(cell) for cell in row] for row in table)
    return text.getvalue().encode("utf-8-sig")


def _csv_cell(cell: Cell) -> Cell:
    if isinstance(cell, datetime):
        if cell.tzinfo:
            return f"{cell.astimezone(UTC):%Y-%m-%dT%H:%M:%SZ}"
        return cell.isoformat(" ", "seconds")
    if isinstance(cell, str):
        # CSV has no types: only an apostrophe keeps `=1+1` from being run, and `7/11` from being a date.
        text = plain(cell)
        return f"'{text}" if _LIKE_A_VALUE.fullmatch(text) else _FORMULA_START.sub("'", text)
    return cell


def xlsx_bytes(tables: Mapping[str, Table]) -> bytes:
    """A sheet for each table, under its name, with the headings frozen and the columns wide enough."""
    # Imported here, so that other commands start without it.
    from openpyxl import Workbook
    from openpyxl.styles import Alignment, Font
    from openpyxl.utils import get_column_letter

    book = Workbook()
    book.remove(book.worksheets[0])
    book.properties.creator = "Seaward"
    for name, table in tables.items():
        sheet = book.create_sheet(name)
        widths: dict[int, int] = {}
        for row, cells in enumerate(table, 1):
            for column, value in enumerate(map(_xlsx_cell, cells), 1):
                cell = sheet.cell(row, column, value)
                width = len(_DATE_FORMAT if isinstance(value, datetime) else str(value))
                widths[column] = max(widths.get(column, 0), width)
                if isinstance(value, datetime):
                    cell.number_format = _DATE_FORMAT
                elif isinstance(value, str):
                    # openpyxl takes `=1+1` for a formula; the prefix keeps it text when edited, too.
                    cell.data_type, cell.quotePrefix = "s", True
                if row == 1:
                    cell.font = Font(name=cell.font.name, size=cell.font.size, bold=True)
        for column, width in widths.items():
            sheet.column_dimensions[get_column_letter(column)].width = min(width, _WIDEST_COLUMN) + 3
            if width > _WIDEST_COLUMN:  # prose, among which a number would be lost at the right edge
                for row in range(1, len(table) + 1):
                    sheet.cell(row, column).alignment = Alignment("left", "top", wrap_text=True)
        sheet.freeze_panes = "A2"
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _xlsx_cell(cell: Cell) -> Cell:
    if isinstance(cell, datetime) and cell.tzinfo:
        return cell.astimezone(UTC).replace(tzinfo=None)
    return plain(cell) or None if isinstance(cell, str) else cell
